// The columns of a plain tick file, each with its names in order of preference.
#pragma once

#include "host/base/tables/csv_table.hpp"

namespace fxfix::plain_csv {

inline constexpr auto kOptional = Column::Need::kOptional;

inline constexpr std::string_view kTimeNames =
    "time timestamp datetime date_time ts transact_time trade_time";
// Where there is another time too, that one is the vendor's or the user's own.
inline constexpr Column kMatchTime{
    "transact_time", Column::Type::kText, kOptional,
    "exchange_time exch_time exchange_timestamp exch_timestamp "
    "exchange_ts exch_ts ts_exchange ts_exch time_exchange source_time source_timestamp "
    "source_ts event_time ts_event match_time trade_time"};
inline constexpr Column kDate{"date", Column::Type::kDate, kOptional, "day trade_date"};
inline constexpr Column kSymbol{"symbol", Column::Type::kText, Column::Need::kRequired,
                                "ticker contract instrument raw_symbol security"};
inline constexpr Column kPrice{"price", Column::Type::kNumber, kOptional,
                               "px trade_price last last_price last_px"};
inline constexpr Column kSize{"size", Column::Type::kInteger, kOptional,
                              "trade_size last_size last_qty last_quantity trade_qty "
                              "trade_quantity last_volume trade_volume tick_volume "
                              "quantity qty lots volume"};
inline constexpr Column kBid{"bid", Column::Type::kNumber, kOptional, "bid_price bid_px best_bid"};
inline constexpr Column kAsk{"ask", Column::Type::kNumber, kOptional,
                             "ask_price ask_px best_ask offer"};
inline constexpr Column kDayVolume{"total_volume", Column::Type::kText, kOptional,
                                   "cum_volume cumulative_volume day_volume daily_volume "
                                   "acc_volume session_volume cum_vol total_vol volume"};
inline constexpr Column kTradeId{"trade_id", Column::Type::kText, kOptional,
                                 "exec_id execution_id trade_no trade_number match_id"};
inline constexpr Column kSequence{
    "sequence", Column::Type::kText, kOptional,
    "seq seq_no seq_num sequence_no sequence_number rpt_seq tick_id msg_seq_num id"};
// These number a match or a packet, which all its fills share.
inline constexpr std::string_view kSharedSerials = "MATCHID MSGSEQNUM";
inline constexpr Column kRptSeq{"rpt_seq", Column::Type::kText, kOptional};

}  // namespace fxfix::plain_csv

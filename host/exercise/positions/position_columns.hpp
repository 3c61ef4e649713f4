// The columns of a file of positions, and the rows of it that are still in question.
#pragma once

#include <cstdint>
#include <vector>

#include "host/base/tables/csv_table.hpp"

namespace fxfix {

using RowIndexes = std::vector<std::uint32_t>;

namespace book_column {

using Need = Column::Need;
using Type = Column::Type;

inline constexpr Column kAccount{"account", Type::kText, Need::kRequired,
                                 "account_id account_name account_number acct book portfolio"};
inline constexpr Column kProduct{
    "product", Type::kText, Need::kRequired,
    "product_code globex_code clearing_code code symbol root contract"};
inline constexpr Column kExpiry{"expiry", Type::kDate, Need::kRequired,
                                "expiry_date expiration expiration_date exp_date exp maturity"};
inline constexpr Column kType{"type", Type::kText, Need::kRequired,
                              "option_type put_call call_put cp pc right"};
inline constexpr Column kStrike{"strike", Type::kNumber, Need::kRequired,
                                "strike_price exercise_price"};
inline constexpr Column kUnderlying{"underlying", Type::kText, Need::kOptional,
                                    "underlying_symbol"};
inline constexpr Column kQuantity{
    "quantity", Type::kInteger, Need::kOptional,
    "qty net_quantity net_qty net_position net position lots contracts"};
inline constexpr Column kLong{"long", Type::kInteger, Need::kOptional,
                              "long_quantity long_qty longs"};
inline constexpr Column kShort{"short", Type::kInteger, Need::kOptional,
                               "short_quantity short_qty shorts"};

}  // namespace book_column
}  // namespace fxfix

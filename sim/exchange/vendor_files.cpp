#include "sim/exchange/vendor_files.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <map>

namespace fxfix::sim {
namespace {

using Row = VendorRow;

Decimal AsSent(Price price) { return {price.billionths, Price::kPlaces}; }
Decimal Factor(const Listed& listed) { return AsSent(listed.definition.display_factor); }
int IdOf(const Listed& listed) { return static_cast<int>(listed.definition.id); }
std::int64_t NanosecondsOf(Timestamp time) { return time.time_since_epoch().count(); }

bool IsIn(Schema schema, const Row& row) {
  return schema == Schema::kTopOfBook || (schema != Schema::kDefinitions && row.trade);
}

class Record {
 public:
  explicit Record(std::size_t size) : bytes(size, '\0') {}

  template <typename T>
  Record& At(std::size_t offset, T value) {
    std::memcpy(&bytes.at(offset + sizeof value - 1) + 1 - sizeof value, &value, sizeof value);
    return *this;
  }

  Record& Text(std::size_t offset, std::string_view text) {
    bytes.replace(offset, text.size(), text);
    return *this;
  }

  Record& Header(std::uint8_t type, const Listed& listed, Timestamp time) {
    return At(0, static_cast<std::uint8_t>(bytes.size() / 4))
        .At(1, type)
        .At(4, IdOf(listed))
        .At(8, NanosecondsOf(time));
  }

  std::string bytes;
};

std::string DbnMetadata(const Session& session, Schema schema, std::uint8_t version,
                        std::optional<Window> stated) {
  constexpr std::array<std::uint16_t, 4> kSchemas{4, 3, 1, 9};
  const std::size_t name_size = version == 1 ? 22 : 71;
  std::string mappings;
  for (const Listed& listed : session.listed) {
    mappings += Record(2 * name_size + 12)
                    .Text(0, listed.definition.symbol)
                    .At(name_size, 1)
                    .Text(name_size + 12, std::to_string(IdOf(listed)))
                    .bytes;
  }
  Record head(128);
  head.Text(0, "DBN")
      .At(3, version)
      .At(4, static_cast<std::uint32_t>(120 + mappings.size()))
      .Text(8, "GLBX.MDP3");
  head.At(24, kSchemas.at(static_cast<std::size_t>(schema)))
      .At(26, NanosecondsOf(session.packets.front().sent - std::chrono::milliseconds{1}));
  if (stated) head.At(26, NanosecondsOf(stated->start)).At(34, NanosecondsOf(stated->end));
  if (version > 1) head.At(53, static_cast<std::uint16_t>(name_size));
  return head.At(124, static_cast<std::uint32_t>(session.listed.size())).bytes + mappings;
}

std::string FixTime(Timestamp time) {
  std::string text = FormatUtc(std::chrono::floor<std::chrono::seconds>(time));
  std::erase_if(text, [](char letter) { return letter < '0' || letter > '9'; });
  return fmt::format("{}{:09}", text, NanosecondsOf(time) % std::nano::den);
}

std::string DatabentoPrice(const Row& row, Price price, bool pretty) {
  return pretty ? row.Text(price) : std::to_string(row.Billionths(price));
}

std::string OnTheWire(Price price) { return AsSent(price).Trimmed(1).ToString(); }

}  // namespace

std::int64_t Row::Billionths(Price price) const {
  if (price.IsNone()) return kNoPrice;
  return static_cast<std::int64_t>(
      (AsSent(price) * Factor(*listing)).Trimmed(Price::kPlaces).Units());
}

std::string Row::Text(Price price) const {
  return price.IsNone() ? "" : Decimal(Billionths(price), Price::kPlaces).ToString();
}

std::vector<Row> RowsOf(const Session& session) {
  std::vector<Row> rows;
  for (const Listed& listed : session.listed) {
    for (const auto& [trade, correction] : listed.history.matches) {
      const auto stands =
          correction && correction->time < session.window.end ? correction->instead : trade;
      if (stands) rows.push_back({trade.time, &listed, stands, {}});
    }
    for (const auto& [time, top] : listed.history.tops)
      rows.push_back({time, &listed, std::nullopt, top});
  }
  std::ranges::stable_sort(rows, {}, &Row::time);
  std::map<const Listed*, Quote> tops;
  for (Row& row : rows) row.top = row.trade ? tops[row.listing] : tops[row.listing] = row.top;
  std::map<const Listed*, std::uint32_t> rpt_seqs;
  std::uint32_t sequence = 0;
  for (Row& row : rows) {
    row.sequence = ++sequence;
    row.rpt_seq = rpt_seqs[row.listing];
    // In FIX the first row empties the book, and a change of the top has an entry for each side.
    rpt_seqs[row.listing] += (row.rpt_seq == 0 ? 1U : 0U) + (row.trade ? 1U : 2U);
  }
  return rows;
}

std::string ToDbn(const Session& session, Schema schema, std::uint8_t version) {
  return ToDbn(session, schema, version, {RowsOf(session)});
}

std::string ToDbn(const Session& session, Schema schema, std::uint8_t version,
                  const Extract& extract) {
  std::string file = DbnMetadata(session, schema, version, extract.stated);
  for (const Listed& listed : session.listed) {
    if (schema != Schema::kDefinitions) break;
    const Row row{{}, &listed, {}, {}};
    Record record(version == 1 ? 360 : version == 2 ? 400 : 520);
    record.Header(0x13, listed, session.window.start)
        .At(24, row.Billionths(listed.definition.tick));
    file += record.At(32, listed.definition.display_factor.billionths)
                .Text(version == 3 ? 238 : 200, listed.definition.symbol)
                .bytes;
  }
  for (const Row& row : extract.rows) {
    if (!IsIn(schema, row)) continue;
    Record record(schema == Schema::kTrades ? 48 : 80);
    record.Header(schema == Schema::kTrades ? 0 : 1, *row.listing, row.time)
        .At(32, NanosecondsOf(row.time) + 90'000);
    record.At(16, row.Billionths(row.trade.value_or(Trade{}).price))
        .At(24, row.trade ? row.trade->size : 1);
    record.Text(28, row.trade ? "TB" : "MA").At(30, std::uint8_t{0x80}).At(44, row.sequence);
    if (schema != Schema::kTrades)
      record.At(48, row.Billionths(row.top.bid)).At(56, row.Billionths(row.top.ask));
    file += record.bytes;
  }
  return file;
}

std::string ToDatabentoCsv(const Session& session, Schema schema, bool pretty) {
  if (schema == Schema::kDefinitions) {
    std::string text =
        "ts_event,instrument_id,raw_symbol,min_price_increment,display_factor,underlying\n";
    for (const Listed& listed : session.listed) {
      text += fmt::format("1,{},{},{},{},\n", IdOf(listed), listed.definition.symbol,
                          DatabentoPrice({{}, &listed, {}, {}}, listed.definition.tick, pretty),
                          pretty ? Factor(listed).ToString()
                                 : std::to_string(listed.definition.display_factor.billionths));
    }
    return text;
  }
  return ToDatabentoCsv(Extract{RowsOf(session)}, schema, pretty);
}

std::string ToDatabentoCsv(const Extract& extract, Schema schema, bool pretty) {
  const auto price = [&](const Row& row, Price value) {
    return DatabentoPrice(row, value, pretty);
  };
  const bool has_top = schema != Schema::kTrades;
  std::string text = fmt::format(
      "ts_recv,ts_event,rtype,publisher_id,instrument_id,action,side,depth,price,size,flags,ts_in_"
      "delta,sequence{}{}\n",
      has_top ? ",bid_px_00,ask_px_00" : "", pretty ? ",symbol" : "");
  for (const Row& row : extract.rows) {
    if (!IsIn(schema, row)) continue;
    text += fmt::format("{0},{0},{1},1,{2},{3},0,{4},{5},128,0,{6}",
                        pretty ? FormatUtc(row.time) : std::to_string(NanosecondsOf(row.time)),
                        has_top ? 1 : 0, IdOf(*row.listing), row.trade ? "T,B" : "M,A",
                        price(row, row.trade.value_or(Trade{}).price),
                        row.trade ? row.trade->size : 1, row.sequence);
    if (has_top) text += fmt::format(",{},{}", price(row, row.top.bid), price(row, row.top.ask));
    text += pretty ? fmt::format(",{}\n", row.listing->definition.symbol) : "\n";
  }
  return text;
}

std::string ToFixText(const Session& session) { return ToFixText(session, {RowsOf(session)}); }

std::string ToFixText(const Session& session, const Extract& extract) {
  std::string text;
  for (const Listed& listed : session.listed) {
    text += fmt::format("1128=9|35=d|55={}|48={}|969={}|9787={}|\n", listed.definition.symbol,
                        IdOf(listed), OnTheWire(listed.definition.tick), Factor(listed).ToString());
  }
  for (const Row& row : extract.rows) {
    std::uint32_t rpt_seq = row.rpt_seq;
    const auto entry = [&](int action, char type) {
      return fmt::format("279={}|269={}|48={}|55={}|83={}|", action, type, IdOf(*row.listing),
                         row.listing->definition.symbol, ++rpt_seq);
    };
    const auto side = [&](char type, Price price) {
      return price.IsNone() ? entry(2, type) + "1023=1|"
                            : entry(5, type) + fmt::format("270={}|1023=1|", OnTheWire(price));
    };
    if (row.rpt_seq == 0)
      text += fmt::format("35=X|60={}|5799=00000000|{}\n", FixTime(row.time), entry(0, 'J'));
    text += fmt::format("1128=9|35=X|52={0}|60={0}|5799={1}|", FixTime(row.time),
                        row.trade ? "00000001" : "10000100");
    if (row.trade) {
      text += entry(0, '2') + fmt::format("270={}|271={}|346=2|5797=1|37705=1|37=9|32=1|\n",
                                          OnTheWire(row.trade->price), row.trade->size);
    } else {
      text += side('0', row.top.bid);
      text += side('1', row.top.ask) + "\n";
    }
  }
  std::ranges::replace(text, '|', '\x01');
  return text;
}

std::string ToTimeAndSales(const Session& session, const TimeZone& chicago) {
  const std::map<std::string, std::string> clearing_codes{{"6E", "EC"}, {"6B", "BP"}, {"6J", "J1"}};
  std::string text;
  for (const Listed& listed : session.listed) {
    const Definition& definition = listed.definition;
    const auto code = clearing_codes.find(definition.asset);
    for (const Row& row : RowsOf(session)) {
      if (row.listing != &listed || !row.trade) continue;
      const std::string date =
          FixTime(Timestamp{chicago.DateOf(row.time).time_since_epoch()}).substr(0, 8);
      text += fmt::format("{0},{1},{6},E,{2},F,{3},{4},.0000000,{5},,,,,,,,,,,,{0},XCME\n", date,
                          chicago.FormatTime(row.time).substr(0, 8),
                          code != clearing_codes.end() ? code->second : definition.asset,
                          FixTime(definition.last_trade).substr(2, 4), row.trade->size,
                          row.Text(row.trade->price), row.sequence);
    }
  }
  return text;
}

std::string ToPlainCsv(const Session& session, Schema schema) {
  const bool wants_trades = schema == Schema::kTrades;
  std::string text = wants_trades ? "time,symbol,price,size\n" : "time,symbol,bid,ask\n";
  for (const Row& row : RowsOf(session)) {
    if (row.trade.has_value() != wants_trades) continue;
    text += fmt::format("{},{},{},{}\n", FormatUtc(row.time), row.listing->definition.symbol,
                        row.Text(wants_trades ? row.trade->price : row.top.bid),
                        wants_trades ? std::to_string(row.trade->size) : row.Text(row.top.ask));
  }
  return text;
}

}  // namespace fxfix::sim

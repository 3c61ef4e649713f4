// What Databento's records mean, whether they come as DBN or as CSV.
#pragma once

#include "host/market/ticks/readers/readers.hpp"

namespace fxfix::databento {

// Of the schemas trades, tbbo, mbp-1 and mbp-10.
struct Record {
  SecurityId id{};
  Symbol symbol;
  Timestamp event;
  Timestamp received;
  Duration transit_time{};  // from the exchange's SendingTime until it was received
  char action = 0;
  char side = 0;
  std::uint8_t flags = 0;
  Price price;
  std::uint32_t size = 0;
  std::optional<Quote> top;
  std::uint32_t sequence = 0;
};

struct Definition {
  SecurityId id{};
  std::string_view symbol;
  std::string_view asset;
  std::string_view underlying;
  Price tick;
  Price display_factor;
  std::optional<Timestamp> expiration;
};

[[noreturn]] void RefuseSchema(const std::string& file, std::string_view what);

// False for a trade that has no price or no size.
[[nodiscard]] bool TryReport(const Record& record, TickReading& reading);
void Report(const Definition& definition, TickReading& reading);

}  // namespace fxfix::databento

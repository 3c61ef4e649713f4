#include "host/record/store/digest.hpp"

#include <sha2.h>

#include "host/fixing/pricing/valuation.hpp"
#include "host/record/store/flaws.hpp"
#include "host/record/store/row.hpp"

namespace fxfix {
namespace {

Cell Plain(const std::optional<Decimal>& number) {
  return number ? Cell(number->Trimmed()) : Cell();
}

Cell Plain(Price price, const Exhibit& exhibit) {
  return price.IsNone() ? Cell() : Plain(exhibit.evidence.instrument->Conventional(price));
}

// When the first one began, and how often one was repeated, depend on when the feed was joined.
void AddQuotes(const Exhibit& exhibit, Hasher& hasher) {
  const Trail& trail = *exhibit.trail;
  Quote standing;
  for (std::size_t i = 0; i < trail.quotes.size(); ++i) {
    const auto& [time, given] = trail.quotes[i];
    const Timestamp from = std::max(time, trail.window.start);
    const Quote quote = given.IsTwoSided() ? given : Quote{};
    const bool is_fleeting = i + 1 < trail.quotes.size() && trail.quotes[i + 1].time <= from;
    if (is_fleeting || std::exchange(standing, quote) == quote) continue;
    hasher.AddLine(
        {"quote", InNanoseconds(from), Plain(quote.bid, exhibit), Plain(quote.ask, exhibit)});
  }
}

void AddSource(const Exhibit& exhibit, const Assumptions& assumptions, Hasher& hasher) {
  const Evidence& evidence = exhibit.evidence;
  const Valuation valuation = Value(evidence, exhibit.Spot(), assumptions, assumptions.reading);
  Flaws flaws = evidence.flaws;
  flaws.book_unknown = flaws.book_unknown && valuation.consulted_book;
  hasher.AddLine({"source", evidence.plan.symbol, NameFlaws(flaws),
                  InNanoseconds(flaws.complete_from), InNanoseconds(flaws.proven_until),
                  flaws.lost_packets});
  for (const auto& [trade, id, fate] : exhibit.trail->trades) {
    if (fate == TradeFate::kCounted)
      hasher.AddLine({"trade", InNanoseconds(trade.time), Plain(trade.price, exhibit), trade.size});
  }
  if (valuation.consulted_book) AddQuotes(exhibit, hasher);
  if (valuation.method == Method::kSynthetic && exhibit.spot)
    hasher.AddLine({"spot", exhibit.spot->pair.ToString(), Plain(exhibit.spot->outright)});
}

}  // namespace

Hasher::Hasher() : state_(std::make_shared<SHA2_CTX>()) { SHA256Init(state_.get()); }

void Hasher::AddLine(const std::vector<Cell>& values) {
  std::string line;
  for (const Cell& value : values) {
    for (const char character : value.Flat()) {
      if (character == '\\' || character == '\t' || character == '\n') line += '\\';
      line += character;
    }
    line += &value == &values.back() ? '\n' : '\t';
  }
  SHA256Update(state_.get(), reinterpret_cast<const std::uint8_t*>(line.data()), line.size());
}

std::string Hasher::Finish() && {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> text{};
  return SHA256End(state_.get(), text.data());
}

std::string DigestOf(const Dossier& dossier) {
  const Fixing& fixing = dossier.fixing;
  Hasher hasher;
  hasher.AddLine({"fixing", fixing.date, fixing.symbol, InNanoseconds(fixing.window.start),
                  InNanoseconds(fixing.window.end), NameOf(fixing.status), fixing.tier,
                  NameOf(fixing.method), Plain(fixing.price), Plain(fixing.unrounded)});
  for (const Exhibit& source : dossier.Sources())
    AddSource(source, dossier.rules->assumptions, hasher);
  return std::move(hasher).Finish();
}

std::string DigestOf(const Trail& trail) {
  Hasher hasher;
  hasher.AddLine({InNanoseconds(trail.window.start), InNanoseconds(trail.window.end)});
  for (const auto& [trade, id, fate] : trail.trades) {
    hasher.AddLine({InNanoseconds(trade.time), InBillionths(trade.price), trade.size, trade.fills,
                    static_cast<std::uint32_t>(id), NameOf(fate)});
  }
  for (const auto& [time, quote] : trail.quotes)
    hasher.AddLine({InNanoseconds(time), InBillionths(quote.bid), InBillionths(quote.ask)});
  return std::move(hasher).Finish();
}

std::string DigestOf(const Rulebook& rules) {
  Hasher hasher;
  for (const std::string& text : rules.texts) hasher.AddLine({text});
  return std::move(hasher).Finish();
}

}  // namespace fxfix

#include "host/market/ticks/readers/row_symbols.hpp"

#include <algorithm>
#include <filesystem>

#include "host/base/tables/csv_header.hpp"
#include "host/market/ticks/readers/cells.hpp"
#include "host/market/ticks/readers/plain_columns.hpp"
#include "host/rules/future.hpp"

namespace fxfix::plain_csv {
namespace {

constexpr WordList kDeliveryHeadings =
    "EXPIRY EXPIRATION MATURITY DELIVERY MONTH CONTRACTMONTH DELIVERYMONTH EXPIRYMONTH";
// Under these, a file with no symbol may still tell several instruments apart.
constexpr WordList kInstrumentWords =
    "INSTRUMENT SECURITY SYMBOL TICKER CONTRACT PRODUCT ROOT NAME ISIN CONID CON UNDERLYING ASSET "
    "CCY CURRENCY MONTH";

// Spot is so near the future that nothing else would show the mistake.
void RefuseNamedPair(const CsvTable& table) {
  for (std::size_t column = 0; column < table.Others().size() && table.size() != 0; ++column) {
    const std::string_view cell = table[0].Other(column);
    const auto pair = CurrencyPair::TryParse(cell);
    if (!pair || (pair->base != "USD" && pair->quote != "USD")) continue;
    throw UnusableFileError("{}",
                            DescribeCell(table[0], table.Others()[column], cell,
                                         "names a pair and no future, so the rows may be of spot; "
                                         "if they are not, say --columns skip=HEADING"));
  }
}

void RefuseSeveralInstruments(const CsvTable& table) {
  for (std::size_t column = 0; column < table.Others().size(); ++column) {
    const std::string& heading = table.Others()[column];
    for (std::size_t i = 1; i < table.size(); ++i) {
      const std::string_view cell = table[i].Other(column);
      if (cell == table[0].Other(column)) continue;
      if (!HasWordOn(heading, kInstrumentWords)) break;
      throw UnusableFileError(
          "{}", DescribeCell(table[i], heading, cell,
                             "differs between rows, so the file may hold several instruments; say "
                             "--columns symbol=HEADING if it names them, or else skip=HEADING"));
    }
  }
}

// NinjaTrader exports bids and asks in the shape of trades, and only the file's name tells.
void RefuseOneSide(const CsvTable& table, const std::string& name) {
  const std::vector<std::string> words = WordsOf(name);
  const bool is_ninjatraders = name.ends_with(".Bid.txt") || name.ends_with(".Ask.txt");
  if ((table.HasColumn(kBid) && !is_ninjatraders) || FindOther(table, "TYPE")) return;
  if (HasWordOn(words, "BID BIDS") == HasWordOn(words, "ASK ASKS")) return;
  throw UnusableFileError(
      "{}: its name says that the rows are one side of the book, and no trades; give the export of "
      "trades, which NinjaTrader calls Last",
      table.Path());
}

bool IsSameFuture(Symbol given, const SpelledFuture& future) {
  const auto read = SpelledFuture::TryRead(given.View());
  return read && !read->IsContinuous() && read->GlobexName() == future.GlobexName();
}

void RefuseOtherDelivery(const CsvTable::Row& row, std::size_t column, Symbol symbol) {
  const auto future = SpelledFuture::TryRead(symbol.View());
  const std::string_view cell = row.Other(column);
  const auto stated =
      future ? SpelledFuture::TryRead(fmt::format("{} {}", future->root, cell)) : std::nullopt;
  if (!stated || stated->IsContinuous() || IsSameFuture(symbol, *stated)) return;
  throw UnusableFileError(
      "{}", DescribeCell(row, row.Table().Others()[column], cell,
                         fmt::format("is not the month of {}; say --symbol {}", symbol.View(),
                                     stated->GlobexName().View())));
}

}  // namespace

Price RowSymbols::Named::Conventional(Price price) const noexcept {
  // No future whose prices are multiplied is worth as much by itself.
  constexpr std::int64_t kLeastMultiplied = 3'000'000'000;
  const auto factor =
      static_cast<std::int64_t>(kPowersOfTen[static_cast<std::size_t>(extra_places)]);
  if (price.IsNone() || price.billionths < kLeastMultiplied || price.billionths % factor != 0)
    return price;
  return {price.billionths / factor};
}

RowSymbols::RowSymbols(const CsvTable& table, std::string_view title, std::vector<Symbol> given)
    : given_(std::move(given)), delivery_column_(FindOther(table, kDeliveryHeadings)) {
  if (!table.HasColumn(kSymbol)) NameWholeFile(table, title);
  for (std::size_t i = 0; i < table.size() && !has_globex_roots_; ++i) {
    const std::string_view text = SymbolText(table[i]);
    const auto future = text.starts_with('6') ? SpelledFuture::TryRead(text) : std::nullopt;
    has_globex_roots_ = future && future->is_currency && !future->IsContinuous();
  }
}

void RowSymbols::NameWholeFile(const CsvTable& table, std::string_view title) {
  const std::string name = std::filesystem::path(table.Path()).filename().string();
  RefuseSeveralInstruments(table);
  RefuseNamedPair(table);
  if (HasWordOn(name, "SPOT XAUUSD XAGUSD")) {
    throw UnusableFileError(
        "{}: it names no future, and its name says spot; give rates with --spot", table.Path());
  }
  if (name.find("##-##") != std::string::npos) {
    throw UnusableFileError(
        "{}: its name says that it is a continuous contract, whose prices may be adjusted; export "
        "the single contract",
        table.Path());
  }
  RefuseOneSide(table, name);
  auto future = SpelledFuture::TryFindIn(title, given_);
  const std::string_view source = future ? "title" : "name";
  const bool has_ticker = HasWordOn(title, "CURNCY");
  if (has_ticker && !future) {
    throw UnusableFileError(
        "{}: the ticker in its title names no single future; export one such as ECH6 Curncy, or "
        "give rates with --spot",
        table.Path());
  }
  if (!future) future = SpelledFuture::TryFindIn(name, given_);
  const auto chosen = std::ranges::find_if(given_, [&](Symbol symbol) {
    return future ? IsSameFuture(symbol, *future) : given_.size() == 1;
  });
  if (chosen != given_.end()) {
    latest_.symbol = *chosen;
    origin_ = fmt::format("{} by --symbol", Printable(chosen->View()));
  } else if (future && !given_.empty()) {
    throw UnusableFileError("{}: its {} says that it holds {}, which --symbol does not name",
                            table.Path(), source, future->GlobexName().View());
  } else if (future && (has_ticker || !future->has_vendors_root)) {
    // Vendors do not all agree on their own roots, and here no symbol shows whose this is.
    latest_.symbol = future->Name();
    origin_ = fmt::format("{} by its {}", future->GlobexName().View(), source);
  } else {
    throw UnusableFileError("{}: no column names the future; say which with {}--symbol, such as {}",
                            table.Path(), given_.empty() ? "" : "a single ",
                            future ? future->GlobexName().View() : "6EH6");
  }
  if (future) latest_.extra_places = future->extra_places;
  if (delivery_column_) RefuseOtherDelivery(table[0], *delivery_column_, latest_.symbol);
}

const RowSymbols::Named& RowSymbols::Find(const PlainRow& row) {
  const std::string_view text = row.cells.Text(kSymbol);
  const Named* const known = known_.Find(text);
  if (row.values.symbol != RoutineValues::kUnnumbered) by_number_[row.values.symbol] = known;
  return known != nullptr ? *known : Learn(row.cells, text);
}

const RowSymbols::Named& RowSymbols::Learn(const CsvTable::Row& row, std::string_view text) {
  constexpr std::size_t kMaxKnown = 4'096;
  latest_ = LookUp(row, std::string(text));
  if (latest_.is_continuous && delivery_column_) {
    // A root may have its month in another column.
    const std::string both = fmt::format("{} {}", text, row.Other(*delivery_column_));
    const Named* const known = known_.Find(both);
    const Named named = known != nullptr ? *known : LookUp(row, both);
    if (known_.size() < kMaxKnown) known_.FindOrAdd(both, named);
    if (named.symbol != Symbol() && named.symbol != SymbolOrBlank(both)) latest_ = named;
  } else if (known_.size() < kMaxKnown) {
    known_.FindOrAdd(text, latest_);
  }
  return latest_;
}

RowSymbols::Named RowSymbols::LookUp(const CsvTable::Row& row, const std::string& text) {
  const Symbol written = SymbolOrBlank(text);
  const auto future = SpelledFuture::TryRead(text);
  // An instrument that the user names keeps its name.
  const bool is_given = std::ranges::count(given_, written) != 0;
  has_contracts_ |= is_given;
  if (!future || (is_given && written != future->Name()) || (is_given && future->IsContinuous()) ||
      (future->has_vendors_root && has_globex_roots_))
    return {written};
  if (future->IsContinuous()) {
    continuous_ = text;
    return {.is_continuous = true};
  }
  has_contracts_ = true;
  if (!future->is_currency) return {future->Name()};
  // Two spellings are two sources, which would give each trade twice.
  const std::string spelling = written == future->Name() ? "" : ToUpper(text);
  if (spellings_.try_emplace(future->GlobexName(), spelling).first->second != spelling) {
    row.Fail(kSymbol, fmt::format("spells {} in a second way, so the file may hold two sources; "
                                  "keep the rows of one",
                                  future->GlobexName().View()));
  }
  return {future->Name(), false, future->extra_places};
}

void RowSymbols::Finish(const std::string& path) const {
  if (continuous_.empty() || has_contracts_) return;
  throw UnusableFileError(
      "{}: \"{}\" is a continuous contract, which names no month and whose prices may be adjusted; "
      "export the single contract, or say --columns skip=HEADING and --symbol if these are its own "
      "prices",
      path, Printable(continuous_));
}

}  // namespace fxfix::plain_csv

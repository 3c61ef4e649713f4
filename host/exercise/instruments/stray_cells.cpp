#include "host/exercise/instruments/stray_cells.hpp"

#include <algorithm>

#include "host/base/tables/csv_header.hpp"
#include "host/base/tables/extra_column.hpp"
#include "host/base/values/error.hpp"
#include "host/exercise/instruments/phrase_pattern.hpp"
#include "host/exercise/positions/position_columns.hpp"

namespace fxfix {
namespace {

// Whether an option's code and a month stand anywhere in the text, as in OEUUH6.
bool HasSeriesWithin(std::string_view text, const ProductNames& names) {
  const std::string upper = ToUpper(text);
  for (std::size_t at = 0; at + 5 <= upper.size(); ++at) {
    const auto contract = ContractName::TryParse(std::string_view(upper).substr(at, 5));
    const ProductName* const name = contract ? names.Find(contract->root) : nullptr;
    // One letter more may make the code another product's.
    if (name != nullptr && name->root_of == nullptr &&
        (at == 0 || !IsDigit(name->text.back()) || !IsWordCharacter(upper[at - 1])))
      return true;
  }
  return false;
}

// Whether a word is one of our codes and then digits enough for a strike, as in URO10850C6.
bool HasCodeAndStrike(std::string_view text, const ProductNames& names) {
  constexpr std::size_t kCodeLength = 3;
  constexpr std::ptrdiff_t kLeastDigits = 4;
  return std::ranges::any_of(WordsOf(ToUpper(text)), [&](std::string_view word) {
    if (word.size() <= kCodeLength + 1) return false;
    const ProductName* const name = names.Find(word.substr(0, kCodeLength));
    word.remove_prefix(kCodeLength);
    // MO1 is also an adjusted option on a stock.
    return name != nullptr && name->IsUnmistakable() &&
           (name->root_of != nullptr || !IsDigit(name->text.back())) &&
           (IsDigit(word[0]) || IsDigit(word[1])) &&
           std::ranges::count_if(word, IsDigit) >= kLeastDigits;
  });
}

void RefuseCodeInCell(const CsvTable::Row& row, std::string_view cell,
                      const DescriptionContext& context) {
  constexpr std::size_t kCodeLength = 3;
  // Most cells are spared the parser.
  const ProductName* const name = context.names.Find(
      ToUpper(cell.substr(std::min(cell.find_first_not_of("./"), cell.size()), kCodeLength)));
  if (name == nullptr || name->IsShort()) return;
  const Description description = ParseDescription(cell, context);
  const bool is_code = name->IsUnmistakable() && name->code_of != nullptr;
  if (description.unknown.empty() && (is_code || description.IsOfOption())) {
    row.Fail(fmt::format("\"{}\" names an FX option, but not in the column of products",
                         Printable(cell)));
  }
}

void RefuseTermsInCell(const CsvTable::Row& row, std::size_t other,
                       const DescriptionContext& context) {
  const std::string_view cell = row.Other(other);
  const std::string& heading = row.Table().Others()[other];
  if (cell.find_first_not_of("0.,-") == std::string_view::npos) return;
  const bool has_type = cell.find_first_of("CPcp") != std::string_view::npos;
  const Description terms = has_type ? ParseDescription(cell, context) : Description{};
  if ((terms.IsOfOption() && terms.unknown.empty()) ||
      (IsDigit(cell.front()) && HasWordOn(heading, "STRIKE STRK"))) {
    row.Fail(
        fmt::format("{} \"{}\" may make this an option; call the column type, strike or symbol "
                    "if it does, and else remove it",
                    Printable(heading), Printable(cell)));
  }
}

}  // namespace

StrayCells::StrayCells(const CsvTable& table, const InstrumentColumns& columns,
                       const DescriptionContext& context)
    : context_(context) {
  for (std::size_t i = 0; i < table.Others().size(); ++i) {
    if (!columns.Reads(i)) unread_.push_back({i});
  }
}

void StrayCells::RefuseCode(const CsvTable::Row& row) {
  products_.Once(row.Numbered(book_column::kProduct), [&] {
    const std::string_view product = row.TextOrBlank(book_column::kProduct);
    if (HasSeriesWithin(product, context_.names) || HasCodeAndStrike(product, context_.names)) {
      row.Fail(book_column::kProduct,
               "looks like an FX option, in a spelling that is not known; write its Globex symbol, "
               "or other in a column called asset_class");
    }
  });
  const std::array beside{&book_column::kAccount, &book_column::kType, &book_column::kStrike};
  for (std::size_t i = 0; i < beside.size(); ++i) {
    beside_products_[i].Once(row.Numbered(*beside[i]),
                             [&] { RefuseCodeInCell(row, row.TextOrBlank(*beside[i]), context_); });
  }
  for (Unread& column : unread_) {
    const NumberedCell cell = row.NumberedOther(column.other);
    column.codes.Once(cell, [&] { RefuseCodeInCell(row, cell.text, context_); });
  }
}

void StrayCells::RefuseTerms(const CsvTable::Row& row) {
  for (Unread& column : unread_) {
    column.terms.Once(row.NumberedOther(column.other),
                      [&] { RefuseTermsInCell(row, column.other, context_); });
  }
}

void RefuseUnknownUnit(const CsvTable::Row& row) {
  const std::string_view text = row.TextOrBlank(book_column::kQuantity);
  if (text.size() > 2 && !TryReadNumber(text, DecimalMark::kPoint) &&
      !TryReadNumber(text, DecimalMark::kComma))
    row.Fail(book_column::kQuantity, "is not a whole number");
}

}  // namespace fxfix

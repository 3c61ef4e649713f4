#include "host/exercise/positions/parties.hpp"

#include <algorithm>

namespace fxfix {

void SignByParties(const CsvTable& table, const RowIndexes& rows,
                   std::span<const ExtraColumn> extras, Portfolio& portfolio) {
  const auto find = [&](WordList roles, WordList verbs) {
    return std::ranges::find_if(extras, [&](const ExtraColumn& column) {
      return column.HeadingHas(roles) ||
             (column.HeadingHas(verbs) && column.HeadingHas("PARTY FIRM ACCOUNT ACCT BY"));
    });
  };
  const auto buyer = find("BUYER HOLDER PURCHASER", "BUY BUYING BOUGHT LONG");
  const auto seller = find("SELLER WRITER GRANTOR", "SELL SELLING SOLD SHORT WRITTEN");
  if (seller == extras.end()) return;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const CsvTable::Row row = table[rows[i]];
    Position& position = portfolio.positions[i];
    const auto is_account = [&](const ExtraColumn& column) {
      return AsListWord(column.In(row)) == AsListWord(position.account->name);
    };
    const bool has_sold = is_account(*seller);
    if (buyer != extras.end() && is_account(*buyer) == has_sold) {
      seller->Fail(row,
                   "does not show whether the account bought or sold; add a column called side");
    }
    if (has_sold) position.quantity = -position.quantity;
  }
  portfolio.read.side_columns = {seller->Name()};
}

}  // namespace fxfix

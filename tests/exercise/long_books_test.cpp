// A long file is read in one pass, by the plan that its start gives.
#include "host/base/tables/long_text.hpp"
#include "tests/exercise/book_text.hpp"

namespace fxfix::test {
namespace {

TEST(LongBook, IsReadAsAShortOneWhateverFollowsItsStart) {
  const std::string header = "account,symbol,quantity,comment\n";
  const std::string first = "A,EUUH6 C1085,7,x\n";
  // Blank lines, so that the rows and their numbers are the same in both.
  const auto gap = [](std::size_t width) {
    std::string lines;
    for (int i = 0; i < 4; ++i) lines += std::string(width, ' ') + "\n";
    return lines;
  };
  const auto read = [&](std::size_t width, const std::string& rest) {
    const std::string held = HeldIn(header + first + gap(width) + rest);
    return held.substr(held.rfind('/') + 1);
  };
  for (const auto& [rest, part] : std::vector<std::pair<std::string, std::string>>{
           {"A,EUUH6 P1090,-3,y\n", "-3 EUU 2026-03-06 put 1.09"},
           {header + "B,6EM6,1,y\n", "1 6EM6"},
           {header + "A,EUUH6 C1085,7,x\n", "under another header"},
           {"Short options\nA,EUUH6 P1090,3,y\n", ""},
           {"A,EUUH6 P1090,3,y,z\n", "the row has 5 cells"},
           {"A,EUUH6 P1090,3,y,z\n\"\n", "a quote is never closed"}}) {
    const std::string held = read(LongText::kStartBytes / 2, rest);
    EXPECT_EQ(held, read(0, rest));
    EXPECT_HAS(held, part);
  }
}

TEST(LongBook, SharesAccountsAndTermsBetweenRows) {
  const Portfolio book =
      BookOf("account,symbol,quantity\nA,EUUH6 C1085,7\nB,EUUH6 C1085,1\nA,6EM6,2\n");
  EXPECT_EQ(book.positions.at(0).terms, book.positions.at(1).terms);
  EXPECT_EQ(book.positions.at(0).account, book.positions.at(2).account);
  EXPECT_EQ(book.FirstOfEachTerms(), (std::vector{book.positions.data(), &book.positions[2]}));
}

}  // namespace
}  // namespace fxfix::test

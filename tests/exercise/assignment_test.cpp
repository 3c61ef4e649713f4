#include <rapidcheck.h>

#include <numeric>

#include "host/exercise/assignment.hpp"
#include "tests/exercise/desk.hpp"

namespace fxfix::test {
namespace {

std::string Assigned(const std::string& positions, const std::string& notices,
                     std::uint64_t seed = 1, std::string_view date = "2017-03-01") {
  Desk desk(positions);
  const Notices read = ReadNotices(
      desk.scratch.Write("notices.csv",
                         "account,product,expiry,type,strike,quantity,time\n" + notices),
      {});
  std::string text;
  for (const EarlyExercise& row : Assign(Day(date), read, desk.portfolio, desk.resolver, seed)) {
    text += fmt::format("{} {} {} {}{}; ", row.account, NameOf(row.result), row.options,
                        row.futures, row.note.empty() ? "" : ": " + row.note);
  }
  return text;
}

TEST(Assignment, FallsOnlyOnShortsOfTheSameSeriesWhateverTheirCode) {
  EXPECT_EQ(Assigned("a,EC,2017-06-09,put,1.05,10\nb,6E,2017-06-09,put,1.0500,-6\nc,EUU,2017-06-09,"
                     "put,1.05,-900\n"
                     "d,EC,2017-06-09,call,1.05,-900\ne,EC,2017-06-09,put,1.055,-900\nf,EC,2017-04-"
                     "07,put,1.05,-900",
                     "a,EC,2017-06-09,put,1.05,6,19:00"),
            "a exercised 6 -6; b assigned 6 6; ");
}

TEST(Assignment, RejectsANoticeThatTheRulesDoNotAllow) {
  const std::string book =
      "a,EC,2017-06-09,call,1.05,10\nb,EC,2017-06-09,call,1.05,-10\na,EUU,2017-06-09,call,1.05,10";
  EXPECT_HAS(Assigned(book, "a,EC,2017-06-09,call,1.05,1,19:00:01"),
             "a rejected 1 0: it came at 19:00:01, after the cut-off");
  EXPECT_HAS(Assigned(book, "a,EUU,2017-06-09,call,1.05,1,9:00"), "a European option");
  EXPECT_HAS(Assigned(book, "a,EC,2017-06-09,call,1.05,1,09:00", 1, "2017-06-09"),
             "on the last day");
  EXPECT_HAS(Assigned(book, "a,EC,2017-06-09,call,1.05,1,09:00", 1, "2017-04-14"),
             "no business day");
  EXPECT_EQ(Assigned(book, "a,EC,2017-06-09,call,1.05,7,09:00\na,EC,2017-06-09,call,1.05,7,10:00"),
            "a exercised 7 7; a rejected 7 0: the account is long only 3; b assigned 7 -7; ");
  EXPECT_ERROR(
      Assigned("a,EC,2017-06-09,call,1.05,10", "a,EC,2017-06-09,call,1.05,1,09:00"),
      "notices.csv:2: 1 option exercised in this series, but the positions are short only 0");
}

TEST(Assignment, DependsOnTheSeedAndNotOnTheOrderOfTheRows) {
  const std::array<std::string, 3> rows{"a,EC,2017-06-09,call,1.05,900\n",
                                        "b,EC,2017-06-09,call,1.05,-500\n",
                                        "c,EC,2017-06-09,call,1.05,-400\n"};
  const std::string notice = "a,EC,2017-06-09,call,1.05,450,09:00";
  const std::string drawn = Assigned(rows[0] + rows[1] + rows[2], notice, 42);
  EXPECT_EQ(Assigned(rows[2] + rows[1] + rows[0], notice, 42), drawn);
  EXPECT_NE(Assigned(rows[0] + rows[1] + rows[2], notice, 43), drawn);
  // A printed seed must give the same draw in every release.
  EXPECT_EQ(drawn, "a exercised 450 450; b assigned 259 -259; c assigned 191 -191; ");
}

TEST(RandomAssignment, ConservesQuantity) {
  EXPECT_TRUE(rc::check([](std::uint64_t seed) {
    const auto holdings = *rc::gen::nonEmpty(
        rc::gen::container<std::vector<std::int64_t>>(rc::gen::inRange<std::int64_t>(0, 60)));
    const std::int64_t total = std::accumulate(holdings.begin(), holdings.end(), std::int64_t{0});
    const std::int64_t count =
        *rc::gen::oneOf(rc::gen::just(total), rc::gen::inRange<std::int64_t>(0, total + 1));
    Random random(seed);
    const auto drawn = DrawLots(holdings, count, random);
    RC_ASSERT(std::accumulate(drawn.begin(), drawn.end(), std::int64_t{0}) == count);
    RC_ASSERT(std::equal(drawn.begin(), drawn.end(), holdings.begin(), holdings.end(),
                         std::less_equal()));
  }));
}

TEST(RandomAssignment, MakesEverySetOfLotsAsLikelyAsAnyOther) {
  // How many of the 20 ways to take three of these six lots give each result.
  const std::map<std::vector<std::int64_t>, int> ways{{{0, 0, 3}, 1}, {{0, 1, 2}, 6},
                                                      {{0, 2, 1}, 3}, {{1, 0, 2}, 3},
                                                      {{1, 1, 1}, 6}, {{1, 2, 0}, 1}};
  constexpr int kDraws = 20'000;
  std::map<std::vector<std::int64_t>, int> seen;
  for (std::uint64_t seed = 0; seed < kDraws; ++seed) {
    Random random(seed);
    ++seen[DrawLots({1, 2, 3}, 3, random)];
  }
  double chi_squared = 0;
  for (const auto& [result, count] : ways) {
    const double expected = kDraws * count / 20.0;
    chi_squared += (seen[result] - expected) * (seen[result] - expected) / expected;
  }
  EXPECT_EQ(seen.size(), ways.size());
  EXPECT_LT(chi_squared, 20.5) << "which five degrees of freedom exceed once in a thousand";
}

}  // namespace
}  // namespace fxfix::test

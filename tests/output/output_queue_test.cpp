#include "host/output/events/output_queue.hpp"

#include <future>

#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

TEST(Spool, GivesAReaderWhoKeepsUpEveryLine) {
  std::string read;
  {
    Spool spool([&](const std::string& line) { read += line; },
                {.stuck = std::chrono::minutes{1}, .farewell = std::chrono::minutes{1}});
    for (const char* line : {"a", "b", "c"}) spool.Put("key", line);
    EXPECT_EQ(spool.Trouble(), std::nullopt);
  }
  EXPECT_EQ(read, "abc");
}

TEST(Spool, NeverWaitsForAStuckReaderAndKeepsTheLastWordOnEachSubject) {
  std::promise<void> unstuck;
  std::string read;
  {
    Spool spool(
        [&, go = unstuck.get_future().share()](const std::string& line) {
          go.wait();
          read += line;
        },
        {.behind_bytes = 50, .farewell = std::chrono::minutes{1}});
    spool.Put("euro", "final ");
    for (int i = 0; i < 10'000; ++i) spool.Put("yen", fmt::format("{} ", i));
    EXPECT_HAS(spool.Trouble().value_or(""), "the reader is behind");
    unstuck.set_value();
  }
  EXPECT_TRUE(read.starts_with("final 0 1 ") && read.ends_with(" 9999 ") && read.size() < 100)
      << read;
}

TEST(Spool, LeavesAReaderWhoNeverComesBack) {
  std::promise<void> unstuck;
  const auto written = std::make_shared<std::atomic<int>>();
  {
    Spool spool(
        [written, go = unstuck.get_future().share()](const std::string& /*unused*/) {
          go.wait();
          ++*written;
        },
        {.stuck = {}, .farewell = std::chrono::milliseconds{1}});
    spool.Put("key", "line");
    while (!spool.Trouble()) std::this_thread::yield();
    EXPECT_EQ(spool.Trouble(), "the reader has stopped taking events");
  }
  EXPECT_EQ(*written, 0);
  unstuck.set_value();
}

}  // namespace
}  // namespace fxfix::test

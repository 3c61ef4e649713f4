#include "host/output/events/output_queue.hpp"

#include <sys/socket.h>

#include <future>

#include "host/output/events/datagram_output.hpp"
#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

TEST(OutputQueue, GivesAReaderWhoKeepsUpEveryLine) {
  std::string read;
  {
    OutputQueue queue([&](const std::string& line) { read += line; },
                      {.stuck = std::chrono::minutes{1}, .drain_timeout = std::chrono::minutes{1}});
    for (const char* line : {"a", "b", "c"}) queue.Put("key", line);
    EXPECT_EQ(queue.Failure(), std::nullopt);
  }
  EXPECT_EQ(read, "abc");
}

TEST(OutputQueue, JoinsWholeLinesThatAreWaiting) {
  std::string read;
  {
    OutputQueue queue([&](const std::string& text) { read += text + "|"; },
                      {.drain_timeout = std::chrono::minutes{1}, .joined_bytes = 4});
    std::vector<OutputQueue::Line> lines{{"", "ab"}, {"", "cd"}, {"", "e"}, {"", "fghij"}};
    queue.Put(lines);
  }
  EXPECT_EQ(read, "abcd|e|fghij|");
}

TEST(OutputQueue, NeverWaitsForAStuckReaderAndKeepsTheLatestLineOnEachSubject) {
  std::promise<void> unstuck;
  std::string read;
  {
    OutputQueue queue(
        [&, go = unstuck.get_future().share()](const std::string& line) {
          go.wait();
          read += line;
        },
        {.behind_bytes = 50, .drain_timeout = std::chrono::minutes{1}});
    queue.Put("euro", "final ");
    for (int i = 0; i < 10'000; ++i) queue.Put("yen", fmt::format("{} ", i));
    EXPECT_HAS(queue.Failure().value_or(""), "the reader is behind");
    unstuck.set_value();
  }
  EXPECT_TRUE(read.starts_with("final 0 1 ") && read.ends_with(" 9999 ") && read.size() < 100)
      << read;
}

TEST(OutputQueue, LeavesAReaderWhoNeverComesBack) {
  std::promise<void> unstuck;
  const auto written = std::make_shared<std::atomic<int>>();
  {
    OutputQueue queue(
        [written, go = unstuck.get_future().share()](const std::string& /*unused*/) {
          go.wait();
          ++*written;
        },
        {.stuck = {}, .drain_timeout = std::chrono::milliseconds{1}});
    queue.Put("key", "line");
    while (!queue.Failure()) std::this_thread::yield();
    EXPECT_EQ(queue.Failure(), "the reader has stopped taking events");
  }
  EXPECT_EQ(*written, 0);
  unstuck.set_value();
}

TEST(DatagramOutput, ReportsALineThatFailsAndKeepsTheOrderOfTheRest) {
  const Descriptor desk = OpenUdpReceiver({0x7f00'0001, 0}, "lo", 1 << 20);
  DatagramOutput output(LocalEndpointOf(desk), std::nullopt);
  output.Put("key", std::string(70'000, 'x'));
  while (!output.Failure()) std::this_thread::yield();
  EXPECT_HAS(*output.Failure(), "could not send to 127.0.0.1");

  const std::string letters = "abcdefghijklmnopqrstuvwxyz";
  for (const char letter : letters) output.Put("key", {letter});
  std::string read;
  for (char letter = 0; read.size() < letters.size(); read += letter) {
    pollfd readable = desk.Readable();
    WaitForAny({&readable, 1}, std::chrono::minutes{1});
    ASSERT_EQ(recv(desk.Number(), &letter, 1, 0), 1);
  }
  EXPECT_EQ(read, letters);
  EXPECT_EQ(output.Failure(), std::nullopt);
}

}  // namespace
}  // namespace fxfix::test

#include "host/base/os/piece_pipeline.hpp"

#include <thread>

#include "tests/support/checks.hpp"

namespace fxfix::test {
namespace {

// The squares of 0 to 199 as they are used, and then the error. Each step may fail or stop at one.
std::string PassSquares(PieceThreads threads, int bad_take, int bad_prepare, int last_use) {
  const auto caller = std::this_thread::get_id();
  int taken = 0;
  std::string used;
  const auto take = [&](int& piece) {
    EXPECT_TRUE(!threads.may_block || std::this_thread::get_id() == caller);
    if (taken == bad_take) throw Error("take");
    return (piece = taken++) < 200;
  };
  const auto prepare = [&](int& piece) {
    if (piece >= bad_prepare) throw Error("prepare {}", piece);
    piece *= piece;
  };
  const auto use = [&](int& piece) {
    EXPECT_EQ(std::this_thread::get_id(), caller);
    used += fmt::format("{} ", piece);
    return piece != last_use * last_use;
  };
  const std::string error = ErrorOf([&] { PassPieces<int>(0, {take, prepare, use}, threads); });
  return used + error;
}

TEST(PiecePipeline, KeepsPiecesAndErrorsInOrderWithAnyNumberOfHelpers) {
  for (const PieceThreads threads : {PieceThreads{0}, {1}, {3}, {2, true}, {}}) {
    const auto squares_below = [](int end) {
      std::string text;
      for (int i = 0; i < end; ++i) text += fmt::format("{} ", i * i);
      return text;
    };
    EXPECT_EQ(PassSquares(threads, 999, 999, 999), squares_below(200) + "no error");
    EXPECT_EQ(PassSquares(threads, 0, 999, 999), "take");
    EXPECT_EQ(PassSquares(threads, 50, 999, 999), squares_below(50) + "take");
    EXPECT_EQ(PassSquares(threads, 50, 48, 999), squares_below(48) + "prepare 48");
    EXPECT_EQ(PassSquares(threads, 50, 49, 48), squares_below(49) + "no error");
  }
}

}  // namespace
}  // namespace fxfix::test

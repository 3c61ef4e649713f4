#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  // A fixed seed for the property tests, unless RC_PARAMS asks for another or for more cases.
  // NOLINTNEXTLINE(concurrency-mt-unsafe): no threads yet
  setenv("RC_PARAMS", "seed=1 max_success=150", 0);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}

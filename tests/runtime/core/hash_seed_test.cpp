#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

#include "lola/maybe.h"

namespace lola {
namespace {

// A death test in this style runs the program afresh, and that run inherits the environment.
void expect_another_hash_in_another_run(const char* variable, uint64_t hashed) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const std::string ours = std::to_string(hashed);
  ::setenv(variable, ours.c_str(), /*replace=*/0);
  EXPECT_EXIT(std::_Exit(ours == std::getenv(variable)), ::testing::ExitedWithCode(0), "")
      << variable;
}

TEST(HashSeed, DiffersFromRunToRun) {
  expect_another_hash_in_another_run("HASH_OF_INT", hash(Int{0}));
  expect_another_hash_in_another_run("HASH_OF_DOUBLE", hash(1.5));
  expect_another_hash_in_another_run("HASH_OF_SHORT_STRING", hash(String("a")));
  expect_another_hash_in_another_run("HASH_OF_LONG_STRING", hash(String(std::string(100, 'a'))));
  expect_another_hash_in_another_run("HASH_OF_STRUCTURE", hash(just(Int{1})));
}

}  // namespace
}  // namespace lola

#pragma once

#include <filesystem>
#include <vector>

namespace lolac::regression {

struct TestOptions {
  std::vector<std::filesystem::path> paths{"."};
  std::vector<std::filesystem::path> includes;
  std::filesystem::path junit;
  unsigned jobs = 0;  // 0 for one per processor
  bool interprets = false;
  bool updates = false;
};

// `lolac test`. Gives the exit status.
int test(const TestOptions& options);

}  // namespace lolac::regression

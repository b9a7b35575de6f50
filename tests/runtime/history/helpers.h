#pragma once

#include <gmock/gmock.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <string>

#include "lola/fault.h"

namespace lola {

// Matches a callable that throws a Fault whose message holds each of `parts`.
template <class... Parts>
auto FaultsWith(const Parts&... parts) {
  return testing::ThrowsMessage<Fault>(testing::AllOf(testing::HasSubstr(parts)...));
}

class TemporaryFolder {
 public:
  TemporaryFolder() : path_(testing::TempDir() + "lola-test-XXXXXX") {
    if (::mkdtemp(path_.data()) == nullptr) throw std::system_error(errno, std::generic_category());
  }
  TemporaryFolder(const TemporaryFolder&) = delete;
  ~TemporaryFolder() { std::filesystem::remove_all(path_); }

  const std::string& path() const { return path_; }

  // Returns the file's path.
  std::string write(const std::string& name, std::string_view content) const {
    std::string file = path_ + "/" + name;
    std::ofstream(file) << content;
    return file;
  }

 private:
  std::string path_;
};

}  // namespace lola

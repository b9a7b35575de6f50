#pragma once

#include <unistd.h>

#include <cerrno>
#include <cstdint>
#include <span>
#include <string>
#include <system_error>
#include <utility>

namespace lola {

// Owns a file descriptor. A closed one has the number -1, which `poll` ignores.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int number) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() { close(); }

  int number() const { return number_; }
  bool is_open() const { return number_ >= 0; }
  void close() {
    if (is_open()) ::close(std::exchange(number_, -1));
  }

 private:
  int number_ = -1;
};

// Repeats a system call for as long as signals interrupt it.
auto uninterrupted(auto call) {
  for (;;) {
    const auto result = call();
    if (result >= 0 || errno != EINTR) return result;
  }
}

// Both leave the reason for a failure in errno.
bool write_all(int descriptor, std::string_view bytes);
bool read_all(int descriptor, std::span<char> into, uint64_t offset);

uint64_t size_of_file(int descriptor);

inline std::string error_text(int error) { return std::generic_category().message(error); }

}  // namespace lola

#pragma once

#include <memory>
#include <span>
#include <string>

namespace lola {

// The bytes of a trace: a file, a pipe, an adapter's output.
class ByteSource {
 public:
  virtual ~ByteSource() = default;
  // Waits for at least one byte; 0 is the end. Throws if the source fails.
  virtual size_t read(std::span<char> into) = 0;
  // Whether `read` would return without waiting.
  virtual bool is_ready() = 0;
  // For messages.
  virtual std::string name() const = 0;
};

// Throws BadTrace if the file cannot be opened.
std::unique_ptr<ByteSource> open_file(const std::string& path);

std::unique_ptr<ByteSource> open_standard_input();

}  // namespace lola

#pragma once

// Compression and encodings, undone as the bytes arrive.

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <stdexcept>
#include <string_view>

#include "traces/byte_source.h"

namespace lola {

// A filter's complaint about its input.
struct CorruptInput : std::runtime_error {
  using std::runtime_error::runtime_error;
};

class Filter {
 public:
  virtual ~Filter() = default;
  // Converts what it can, and drops from the front of each argument what it has used.
  virtual void convert(std::string_view& input, std::span<char>& output) = 0;
  // Gives what it has held back. Throws CorruptInput if the input may not end here, with `rest`
  // unconverted.
  virtual void finish(std::string_view rest, std::span<char>& output) = 0;
};

// Picks a filter by the first bytes of a source: null to leave it as it is, or nothing to see more.
using ChooseFilter =
    std::function<std::optional<std::unique_ptr<Filter>>(std::string_view head, bool is_whole)>;

std::unique_ptr<ByteSource> filtered(std::unique_ptr<ByteSource> source, ChooseFilter choose);

// Undoes gzip or zstd, if the source starts as either does.
std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source);

// Converts to UTF-8 from `encoding`. If that is empty, UTF-16 and UTF-32 are recognised. What it
// cannot decode becomes kUndecodable.
std::unique_ptr<ByteSource> transcoded(std::unique_ptr<ByteSource> source,
                                       const std::string& encoding);

bool is_known_encoding(const std::string& encoding);

// Text that is not UTF-8, if it looks like Western European words in Windows-1252.
std::optional<std::string> from_windows_1252(std::string_view text);

}  // namespace lola

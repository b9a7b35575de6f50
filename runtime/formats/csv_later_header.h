#pragma once

// Tells a later header from the rows around it, as where files were joined or a log was rotated.

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/csv_header.h"

namespace lola {

// A header's names, to hold later rows against. The case of ASCII letters does not count.
class HeaderNames {
 public:
  explicit HeaderNames(const CsvHeader& header);

  // Whether the cells are these names, in any order.
  bool are_all_in(std::span<const std::string_view> cells) const;
  size_t count_in(std::span<const std::string_view> cells) const;
  // Of those that are not empty, and differ.
  size_t count() const;

  // Quick tests, which hold for every row that has all the names. The text is padded.
  bool may_start_with(char byte) const { return first_bytes_[static_cast<uint8_t>(byte)]; }
  bool may_start(const char* row) const;

 private:
  std::string_view first_word(const char* text) const;

  char delimiter_;
  std::vector<std::string> names_;  // sorted
  std::vector<std::string> first_words_;
  std::array<bool, 256> first_bytes_{};
};

// Rows have numbers, and headers seldom do.
bool has_number(std::span<const std::string_view> cells);

}  // namespace lola

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "traces/bad_text.h"

namespace lola {

// JSON with U+FFFD for its bad UTF-8 and its halves of surrogate pairs, which simdjson refuses.
class MendedJson {
 public:
  explicit MendedJson(std::string_view json);

  std::string_view text() const { return text_; }
  bool differs() const { return !mends_.empty(); }
  // What was wrong with the string that lies between these offsets in `text`.
  TextFlaw flaw_between(size_t begin, size_t end) const;

 private:
  struct Mend {
    size_t offset;
    TextFlaw flaw;
  };

  std::string text_;
  std::vector<Mend> mends_;  // the first in each string
};

}  // namespace lola

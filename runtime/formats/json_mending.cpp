#include "formats/json_mending.h"

#include <algorithm>
#include <charconv>

#include "core/utf8.h"

namespace lola {
namespace {

constexpr size_t kEscapeLength = 6;

enum class Half { None, High, Low };

Half escaped_half(std::string_view text) {
  if (text.size() < kEscapeLength || !text.starts_with("\\u")) return Half::None;
  uint16_t code = 0;
  std::from_chars(text.data() + 2, text.data() + kEscapeLength, code, 16);
  if (utf8::is_scalar(code)) return Half::None;
  return code < 0xDC00 ? Half::High : Half::Low;
}

// The character or escape that starts `text`: its length, and what is wrong with it.
std::pair<size_t, TextFlaw> first_character(std::string_view text) {
  if (text.starts_with("\\\\")) return {2, TextFlaw::None};
  if (const Half half = escaped_half(text); half != Half::None) {
    const bool is_pair =
        half == Half::High && escaped_half(text.substr(kEscapeLength)) == Half::Low;
    if (is_pair) return {2 * kEscapeLength, TextFlaw::None};
    return {kEscapeLength, TextFlaw::HalfSurrogate};
  }
  if (const size_t length = utf8::width(text); length > 0) return {length, TextFlaw::None};
  return {bad_width(text), flaw_of(text)};
}

}  // namespace

MendedJson::MendedJson(std::string_view json) {
  text_.reserve(json.size());
  for (bool is_noted = false; !json.empty();) {
    const auto [length, flaw] = first_character(json);
    if (flaw == TextFlaw::None) {
      is_noted &= json[0] != '"';
      text_ += json.substr(0, length);
    } else {
      if (!is_noted) mends_.push_back({text_.size(), flaw});
      is_noted = true;
      text_ += kReplacementCharacter;
    }
    json.remove_prefix(length);
  }
}

TextFlaw MendedJson::flaw_between(size_t begin, size_t end) const {
  const auto mend = std::ranges::lower_bound(mends_, begin, {}, &Mend::offset);
  return mend != mends_.end() && mend->offset < end ? mend->flaw : TextFlaw::None;
}

}  // namespace lola

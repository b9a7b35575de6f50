#include "traces/bad_text.h"

#include "core/utf8.h"

namespace lola {

TextFlaw flaw_of(std::string_view text) {
  const std::optional<size_t> offset = utf8::find_invalid(text);
  if (!offset) return TextFlaw::None;
  return text.substr(*offset).starts_with(kUndecodable) ? TextFlaw::Undecodable : TextFlaw::NotUtf8;
}

Mismatch bad_text(TextFlaw flaw) {
  if (flaw == TextFlaw::HalfSurrogate) {
    return Mismatch("the text holds half of a surrogate pair; --replace-bad-text gets past it");
  }
  if (flaw == TextFlaw::Undecodable) {
    return Mismatch(
        "the text is not valid in its encoding; name another with --encoding, or pass "
        "--replace-bad-text");
  }
  return Mismatch(
      "the text is not UTF-8; name its encoding with --encoding, such as windows-1252, or pass "
      "--replace-bad-text");
}

size_t bad_width(std::string_view text) {
  for (size_t length = std::min<size_t>(text.size(), 3); length > 1; --length) {
    const std::string completed = std::string(text.substr(0, length)) + "\x80\x80";
    if (utf8::width(completed) > length) return length;
  }
  return 1;
}

std::string with_bad_text_replaced(std::string_view text) {
  std::string replaced;
  while (const std::optional<size_t> offset = utf8::find_invalid(text)) {
    replaced.append(text.substr(0, *offset)).append(kReplacementCharacter);
    text.remove_prefix(*offset + bad_width(text.substr(*offset)));
  }
  return replaced.append(text);
}

}  // namespace lola

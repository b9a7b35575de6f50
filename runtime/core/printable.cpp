#include <algorithm>

#include "core/hex.h"
#include "core/utf8.h"
#include "lola/render.h"

namespace lola {
namespace {

std::string escaped(char32_t code) {
  if (code == '\n') return "\\n";
  if (code == '\r') return "\\r";
  if (code == '\t') return "\\t";
  return "\\u" + hex(code, 4);
}

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  while (!text.empty()) {
    const size_t width = utf8::width(text);
    const std::string_view character = text.substr(0, std::max<size_t>(width, 1));
    if (width == 0) {
      out += "\\x" + hex(utf8::decode(character), 2);
    } else if (utf8::control_width(character) > 0) {
      out += escaped(utf8::decode(character));
    } else {
      out += character;
    }
    text.remove_prefix(character.size());
  }
  return out;
}

}  // namespace lola

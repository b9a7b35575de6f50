#include "text.h"

#include <cstdio>
#include <system_error>

#include "core/utf8.h"
#include "formats/json_writer.h"
#include "lola/render.h"
#include "lola/string.h"

namespace lola::nfdump {

std::string as_utf8(std::string_view text) {
  return utf8::is_valid(text) ? std::string(text) : printable(text);
}

std::string to_json(std::string_view text) {
  const String string(as_utf8(text));
  std::string json;
  append_json(json, kStringShape, &string);
  return json;
}

void print_now(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

}  // namespace lola::nfdump

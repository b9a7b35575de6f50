#include "lola/address.h"

#include <arpa/inet.h>

#include <array>

namespace lola {
namespace {

using Words = std::array<uint32_t, 4>;
using Text = std::array<char, INET6_ADDRSTRLEN>;

}  // namespace

List<Int> read_address(const String& text) {
  const std::string_view written = text.view();
  Text terminated{};
  if (written.size() >= terminated.size() || written.find('\0') != std::string_view::npos) {
    return {};
  }
  written.copy(terminated.data(), written.size());
  Words words{};
  const auto word = [&](size_t index) { return Int{ntohl(words[index])}; };
  if (::inet_pton(AF_INET, terminated.data(), words.data()) == 1) return List<Int>::of(word(0));
  if (::inet_pton(AF_INET6, terminated.data(), words.data()) != 1) return {};
  return List<Int>::of(word(0), word(1), word(2), word(3));
}

String show_address(const List<Int>& words) {
  Words packed{};
  for (size_t i = 0; i < words.size() && i < packed.size(); ++i) packed[i] = htonl(words[i]);
  Text text{};
  ::inet_ntop(words.size() == 1 ? AF_INET : AF_INET6, packed.data(), text.data(), text.size());
  return String(std::string_view(text.data()));
}

}  // namespace lola

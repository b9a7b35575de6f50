#pragma once

// IP addresses as 32-bit words, the most significant first: one for IPv4 and four for IPv6.

#include "lola/list.h"
#include "lola/string.h"

namespace lola {

// No words if the text is not an address.
List<Int> read_address(const String& text);

String show_address(const List<Int>& words);

}  // namespace lola

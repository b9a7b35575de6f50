#pragma once

// Regular expressions in RE2's syntax. A pattern is compiled at its first use, and is a fault if
// it is malformed. A search takes time linear in the text.

#include "lola/list.h"
#include "lola/string.h"

namespace lola {

bool regex_finds(const String& pattern, const String& text, Site site);
bool regex_spans(const String& pattern, const String& text, Site site);

// The leftmost match and then its groups, or nothing at all if there is no match.
List<String> regex_groups(const String& pattern, const String& text, Site site);

// The name of each group, or "" for one that has none.
List<String> regex_group_names(const String& pattern, Site site);

}  // namespace lola

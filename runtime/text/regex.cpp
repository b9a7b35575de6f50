// Alone in using RE2, so that a monitor which calls nothing here does not load it.

#include "lola/regex.h"

#include <fmt/format.h>
#include <re2/re2.h>

#include <algorithm>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "lola/fault.h"

namespace lola {
namespace {

// Patterns may come from the trace, and so be without number.
constexpr size_t kMostPatternsKept = 4096;

re2::StringPiece piece_of(const String& text) { return {text.view().data(), text.view().size()}; }

// The length of the escape, class or single byte that starts a pattern.
size_t token_length(std::string_view pattern) {
  const auto past = [&](std::string_view closer, size_t from) {
    const size_t at = pattern.find(closer, from);
    return at == std::string_view::npos ? pattern.size() : at + closer.size();
  };
  if (pattern.starts_with("\\Q")) return past("\\E", 2);
  if (pattern[0] == '\\') return std::min<size_t>(2, pattern.size());
  if (pattern[0] != '[') return 1;
  // A ] that comes first is a member of the class.
  const size_t first = pattern.starts_with("[^") ? 2 : 1;
  for (size_t at = first; at < pattern.size();) {
    if (pattern[at] == ']' && at > first) return at + 1;
    const bool is_named = pattern.substr(at).starts_with("[:") &&
                          pattern.find(":]", at + 2) != std::string_view::npos;
    at = is_named ? past(":]", at + 2) : at + (pattern[at] == '\\' ? 2 : 1);
  }
  return pattern.size();
}

// Debian 12's RE2 knows (?<name>...) only as (?P<name>...).
std::string with_python_groups(std::string_view pattern) {
  std::string spelled;
  while (!pattern.empty()) {
    const bool opens_group =
        pattern.starts_with("(?<") && !pattern.starts_with("(?<=") && !pattern.starts_with("(?<!");
    const size_t length = opens_group ? 3 : token_length(pattern);
    spelled += opens_group ? "(?P<" : pattern.substr(0, length);
    pattern.remove_prefix(length);
  }
  return spelled;
}

struct CompiledPattern {
  explicit CompiledPattern(std::string_view pattern)
      : written(pattern), regex(with_python_groups(pattern), RE2::Quiet) {}

  std::string written;
  RE2 regex;
};

const RE2& compiled(const String& pattern, Site site) {
  // Each key views the pattern inside its value.
  thread_local std::unordered_map<std::string_view, std::unique_ptr<const CompiledPattern>> kept;
  if (const auto known = kept.find(pattern.view()); known != kept.end())
    return known->second->regex;

  auto made = std::make_unique<const CompiledPattern>(pattern.view());
  if (!made->regex.ok()) fail(fmt::format("bad regular expression: {}", made->regex.error()), site);
  if (kept.size() == kMostPatternsKept) kept.clear();
  const std::string_view key = made->written;
  return (kept[key] = std::move(made))->regex;
}

}  // namespace

bool regex_finds(const String& pattern, const String& text, Site site) {
  return RE2::PartialMatch(piece_of(text), compiled(pattern, site));
}

bool regex_spans(const String& pattern, const String& text, Site site) {
  return RE2::FullMatch(piece_of(text), compiled(pattern, site));
}

List<String> regex_groups(const String& pattern, const String& text, Site site) {
  const RE2& regex = compiled(pattern, site);
  const int count = regex.NumberOfCapturingGroups() + 1;
  std::vector<re2::StringPiece> found(count);
  if (!regex.Match(piece_of(text), 0, text.view().size(), RE2::UNANCHORED, found.data(), count)) {
    return {};
  }
  auto groups = List<String>::with_capacity(count);
  for (const re2::StringPiece& group : found) {
    groups.append_unchecked(String(std::string_view(group.data(), group.size())));
  }
  return groups;
}

List<String> regex_group_names(const String& pattern, Site site) {
  const RE2& regex = compiled(pattern, site);
  const auto& named = regex.CapturingGroupNames();
  List<String> names;
  for (int group = 1; group <= regex.NumberOfCapturingGroups(); ++group) {
    names.push_back(named.contains(group) ? String(named.at(group)) : String());
  }
  return names;
}

}  // namespace lola

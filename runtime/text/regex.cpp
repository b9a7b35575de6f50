// Alone in using RE2, so that a monitor which calls nothing here does not load it.

#include "lola/regex.h"

#include <fmt/format.h>
#include <re2/re2.h>

#include <memory>
#include <unordered_map>
#include <vector>

#include "lola/fault.h"

namespace lola {
namespace {

// Patterns may come from the trace, and so be without number.
constexpr size_t kMostPatternsKept = 4096;

re2::StringPiece piece_of(const String& text) { return {text.view().data(), text.view().size()}; }

const RE2& compiled(const String& pattern, Site site) {
  // Each key views the pattern inside its value.
  thread_local std::unordered_map<std::string_view, std::unique_ptr<const RE2>> kept;
  if (const auto known = kept.find(pattern.view()); known != kept.end()) return *known->second;

  auto regex = std::make_unique<const RE2>(piece_of(pattern), RE2::Quiet);
  if (!regex->ok()) fail(fmt::format("bad regular expression: {}", regex->error()), site);
  if (kept.size() == kMostPatternsKept) kept.clear();
  const std::string_view key = regex->pattern();
  return *(kept[key] = std::move(regex));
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

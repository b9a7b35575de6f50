#include "formats/field_census.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/shapes.h"
#include "formats/json_decoder.h"
#include "text/spelling.h"
#include "text/strings.h"
#include "traces/mismatch.h"

namespace lola {
namespace {

// The keys of an object may be data, and then have no end.
constexpr size_t kMostKeys = 4096;
constexpr size_t kLongestKey = 256;

const JsonToken* look_up(const JsonToken& event, std::string_view path) try {
  return find_path(event, path);
} catch (const Mismatch&) {
  return nullptr;  // a key occurs twice, which is for the decoder to judge
}

}  // namespace

FieldCensus::FieldCensus(Schema schema) {
  for (const Input& input : schema) want(std::string(input.path), *input.slot.shape, {});
}

// `records` are those that the path leads through.
void FieldCensus::want(const std::string& path, const Shape& shape,
                       std::vector<const Shape*> records) {
  read_paths_.insert(path);
  if (is_maybe(shape) && std::ranges::count(wanted_, path, &Wanted::path) == 0) {
    wanted_.push_back({path, !records.empty()});
    keys_.try_emplace("");
    for (size_t dot = path.find('.'); dot != path.npos; dot = path.find('.', dot + 1)) {
      keys_.try_emplace(path.substr(0, dot));
    }
  }
  const Shape& content = unboxed(is_maybe(shape) ? *just_slot(unboxed(shape)).shape : shape);
  const auto is_same = [&](const Shape* outer) { return outer->name == content.name; };
  if (!is_record(content) || std::ranges::any_of(records, is_same)) return;
  records.push_back(&content);
  for (const Field& field : content.variants[0].fields) {
    want(fmt::format("{}.{}", path, field.name), *field.slot.shape, records);
  }
}

void FieldCensus::observe(const JsonToken& event) {
  std::erase_if(wanted_, [&](const Wanted& each) { return look_up(event, each.path) != nullptr; });
  if (wanted_.empty()) return;
  has_news_ |= !std::exchange(has_events_, true);
  for (auto& [path, keys] : keys_) {
    const JsonToken* object = look_up(event, path);
    if (object == nullptr || object->type != JsonToken::Type::Object) continue;
    for (const JsonToken& member : *object) {
      if (keys.size() == kMostKeys || member.key.size() > kLongestKey) continue;
      if (keys.contains(member.key)) continue;
      keys.emplace(member.key);
      has_news_ = true;
    }
  }
}

void FieldCensus::report(const ReadOptions::Report& warn) {
  if (!std::exchange(has_news_, false)) return;
  std::vector<Wanted> still_wanted;
  for (const auto& [path, is_reported] : wanted_) {
    const std::optional<std::string> nearest = nearest_to(path);
    if (nearest || !is_reported) {
      warn(fmt::format("no event has had a field \"{}\", so it has always been Nothing{}", path,
                       nearest ? fmt::format("; the nearest is \"{}\"", excerpt(*nearest)) : ""));
    }
    if (!nearest) still_wanted.push_back({path, true});
  }
  wanted_ = std::move(still_wanted);
}

// From the innermost object out, a key that is like the rest of the path or like its next step. One
// that an input reads is no misspelling.
std::optional<std::string> FieldCensus::nearest_to(std::string_view path) const {
  for (auto object = keys_.rbegin(); object != keys_.rend(); ++object) {
    const auto& [parent, keys] = *object;
    const std::string prefix = parent.empty() ? "" : parent + '.';
    if (!path.starts_with(prefix)) continue;
    const std::string_view rest = path.substr(prefix.size());
    const std::string_view step = rest.substr(0, rest.find('.'));
    std::vector<std::string_view> names;
    for (const std::string& key : keys) {
      if (key != step && !read_paths_.contains(prefix + key)) names.push_back(key);
    }
    std::ranges::sort(names);
    auto nearest = nearest_name(rest, names);
    if (!nearest && !keys.contains(step)) nearest = nearest_name(step, names);
    if (nearest) return prefix + std::string(*nearest);
  }
  return std::nullopt;
}

}  // namespace lola

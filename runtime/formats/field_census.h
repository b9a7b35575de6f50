#pragma once

#include <functional>
#include <map>
#include <string>
#include <unordered_set>
#include <vector>

#include "formats/json_tokens.h"
#include "traces/event_reader.h"

namespace lola {

// Finds the `Maybe` fields that no JSON event has had, since a misspelt one is always Nothing. A
// layout fixes every key that is looked up, so the lines that follow a known one need no look.
class FieldCensus {
 public:
  explicit FieldCensus(Schema schema);

  void observe(const JsonToken& event);

  // Whether there may be something to report.
  bool has_news() const { return has_news_; }
  // Warns of each such field once, and again if a name like it turns up later.
  void report(const ReadOptions::Report& warn);

 private:
  struct Wanted {
    std::string path;
    bool is_reported;  // from the start for a field of a record, which is often left out
  };

  struct Hash : std::hash<std::string_view> {
    using is_transparent = void;
  };
  using Keys = std::unordered_set<std::string, Hash, std::equal_to<>>;

  void want(const std::string& path, const Shape& shape, std::vector<const Shape*> records);
  std::optional<std::string> nearest_to(std::string_view path) const;

  std::vector<Wanted> wanted_;
  std::unordered_set<std::string> read_paths_;
  std::map<std::string, Keys> keys_;  // of each object on the way to a wanted field, by its path
  bool has_events_ = false;
  bool has_news_ = false;
};

}  // namespace lola

#pragma once

// One plot's data, in bounded memory. The instants are shared out among buckets, and a bucket keeps
// its extremes and every category that it has seen, so nothing brief is averaged away.

#include <cmath>
#include <string>
#include <vector>

#include "builtins/value.h"
#include "support/type.h"

namespace lolac::report {

struct Bucket {
  void merge(const Bucket& later);

  double low = INFINITY;
  double high = -INFINITY;
  uint32_t lanes = 0;  // bit n: it has seen the category of lane n
  String sample;       // a text that has no lane of its own
};

class Series {
 public:
  enum class Kind { Number, Size, Truth, Constructor, Text };

  // One for each scalar or container in a value of this type, looking through Maybes and records.
  static std::vector<Series> of(const std::string& title, TypeId type, TypeTable& types);

  // Takes the whole value, and finds its own part.
  void add(size_t bucket, const Value& whole);
  void merge_pairs();

  std::string title;
  std::string type;
  Kind kind = Kind::Number;
  std::vector<std::string> lanes;
  std::vector<Bucket> buckets;
  uint64_t count = 0;
  uint64_t unlisted = 0;  // of those, the values that came after the lanes had run out

 private:
  static constexpr int kContent = -1;  // in a path: of a Maybe

  void split(TypeId part, size_t depth, TypeTable& types, std::vector<Series>& out) const;
  void add_number(Bucket& bucket, double number);
  void add_category(Bucket& bucket, std::string_view name);

  std::vector<int> path_;
  std::vector<std::string> constructors_;
};

// The lane of what has none of its own.
inline constexpr size_t kOtherLane = 31;

}  // namespace lolac::report

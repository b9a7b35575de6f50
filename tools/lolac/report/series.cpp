#include "report/series.h"

#include <algorithm>

#include "explain/wording.h"

namespace lolac::report {
namespace {

constexpr size_t kDeepestField = 3;
constexpr size_t kMostTextLanes = 10;
constexpr size_t kLongestText = 60;

// A text's lane is named in quotes, apart from a Nothing.
std::string quoted(const String& text) {
  return '"' + explain::excerpt(text.view(), kLongestText) + '"';
}

}  // namespace

void Bucket::merge(const Bucket& later) {
  low = std::min(low, later.low);
  high = std::max(high, later.high);
  lanes |= later.lanes;
  if (sample.view().empty()) sample = later.sample;
}

std::vector<Series> Series::of(const std::string& title, TypeId type, TypeTable& types) {
  Series whole;
  whole.title = title;
  whole.type = types.show(type);
  std::vector<Series> parts;
  whole.split(type, 0, types, parts);
  return parts;
}

void Series::split(TypeId part, size_t depth, TypeTable& types, std::vector<Series>& out) const {
  Series series = *this;
  const TypeKind form = types[part].kind;
  if (types.is_maybe(part)) {
    series.path_.push_back(kContent);
    return series.split(types[part].arguments[0], depth, types, out);
  }
  if (form == TypeKind::Bool) {
    series.kind = Kind::Truth;
    series.lanes = {"True", "False"};
  } else if (form == TypeKind::String) {
    series.kind = Kind::Text;
  } else if (form == TypeKind::List || form == TypeKind::Set || form == TypeKind::Map) {
    series.kind = Kind::Size;
  } else if (form == TypeKind::Tuple || form == TypeKind::Data) {
    const std::vector<Constructor>& constructors = types.constructors(part);
    if (constructors.size() == 1) {
      const Constructor& record = constructors[0];
      for (size_t i = 0; i < record.fields.size() && depth < kDeepestField; ++i) {
        Series field = series;
        field.title +=
            "." + (record.field_names.empty() ? std::to_string(i + 1) : record.field_names[i]);
        field.type = types.show(record.fields[i]);
        field.path_.push_back(static_cast<int>(i));
        field.split(record.fields[i], depth + 1, types, out);
      }
      return;
    }
    series.kind = Kind::Constructor;
    for (const Constructor& constructor : constructors)
      series.constructors_.push_back(constructor.name);
  }
  out.push_back(std::move(series));
}

void Series::add(size_t index, const Value& whole) {
  if (buckets.size() <= index) buckets.resize(index + 1);
  Bucket& bucket = buckets[index];
  ++count;
  const Value* value = &whole;
  for (const int step : path_) {
    const Record& record = value->as<Record>();
    if (step == kContent && record.tag == 0) return add_category(bucket, "Nothing");
    value = &record.fields[std::max(step, 0)];
  }
  switch (kind) {
    case Kind::Number:
      return add_number(
          bucket, value->is<Int>() ? static_cast<double>(value->as<Int>()) : value->as<double>());
    case Kind::Size:
      return add_number(bucket, static_cast<double>(count_of(*value)));
    case Kind::Truth:
      return add_category(bucket, value->as<bool>() ? "True" : "False");
    case Kind::Constructor:
      return add_category(bucket, constructors_[value->as<Record>().tag]);
    case Kind::Text:
      return add_category(bucket, quoted(value->as<String>()));
  }
}

void Series::add_number(Bucket& bucket, double number) {
  if (std::isnan(number)) return add_category(bucket, "NaN");
  if (std::isinf(number)) return add_category(bucket, number > 0 ? "Infinity" : "-Infinity");
  bucket.low = std::min(bucket.low, number);
  bucket.high = std::max(bucket.high, number);
}

void Series::add_category(Bucket& bucket, std::string_view name) {
  size_t lane = std::ranges::find(lanes, name) - lanes.begin();
  if (lane == (kind == Kind::Text ? kMostTextLanes : kOtherLane)) {
    lane = kOtherLane;
    ++unlisted;
    if (bucket.sample.view().empty()) bucket.sample = String(name);
  } else if (lane == lanes.size()) {
    lanes.emplace_back(name);
  }
  bucket.lanes |= uint32_t{1} << lane;
}

void Series::merge_pairs() {
  buckets.resize(buckets.size() + buckets.size() % 2);
  for (size_t i = 0; 2 * i < buckets.size(); ++i) {
    buckets[i] = buckets[2 * i];
    buckets[i].merge(buckets[2 * i + 1]);
  }
  buckets.resize(buckets.size() / 2);
}

}  // namespace lolac::report

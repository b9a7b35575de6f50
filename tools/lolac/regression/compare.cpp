#include "regression/compare.h"

#include <fmt/format.h>
#include <simdjson.h>

#include <algorithm>
#include <charconv>

#include "regression/text.h"

namespace lolac::regression {
namespace {

namespace dom = simdjson::dom;

// Wide enough for every Int and every Double.
long double number_of(dom::element number) {
  return number.is_int64() ? static_cast<long double>(int64_t{number}) : double{number};
}

bool same(dom::element a, dom::element b);

bool same_objects(dom::object a, dom::object b) {
  const auto sorted = [](dom::object object) {
    std::vector<std::pair<std::string_view, dom::element>> fields;
    for (const auto [key, value] : object) fields.emplace_back(key, value);
    std::ranges::sort(fields, {}, [](const auto& field) { return field.first; });
    return fields;
  };
  return std::ranges::equal(sorted(a), sorted(b), [](const auto& x, const auto& y) {
    return x.first == y.first && same(x.second, y.second);
  });
}

bool same_arrays(dom::array a, dom::array b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(), same);
}

bool same(dom::element a, dom::element b) {
  if (a.is_number() && b.is_number()) return number_of(a) == number_of(b);
  if (a.is_object() && b.is_object()) return same_objects(a, b);
  if (a.is_array() && b.is_array()) return same_arrays(a, b);
  if (a.is_string() && b.is_string()) return std::string_view{a} == std::string_view{b};
  if (a.is_bool() && b.is_bool()) return bool{a} == bool{b};
  return a.is_null() && b.is_null();
}

Difference differ(std::optional<int64_t> at, std::string subject, std::string_view expected,
                  std::string_view found) {
  const size_t focus = std::ranges::mismatch(expected, found).in1 - expected.begin();
  return {at, std::move(subject), excerpt(expected, focus), excerpt(found, focus)};
}

class RowComparer {
 public:
  std::optional<Difference> compare(int64_t number, std::string_view expected_text,
                                    std::string_view found_text) {
    dom::object expected;
    dom::object found;
    if (expected_parser_.parse(expected_text.data(), expected_text.size()).get(expected) != 0)
      return differ(number, "the expected row is not a JSON object", expected_text, found_text);
    if (found_parser_.parse(found_text.data(), found_text.size()).get(found) != 0)
      return differ(number, "the row", expected_text, found_text);

    for (const dom::object row : {found, expected}) {
      for (const auto field : row) {
        const auto wanted = expected[field.key];
        const auto got = found[field.key];
        const bool is_in_both = wanted.error() == 0 && got.error() == 0;
        if (is_in_both && same(wanted.value_unsafe(), got.value_unsafe())) continue;
        return differ(number, fmt::format("stream '{}'", field.key), show(wanted), show(got));
      }
    }
    return std::nullopt;
  }

 private:
  static std::string show(simdjson::simdjson_result<dom::element> value) {
    return value.error() == 0 ? simdjson::minify(value.value_unsafe()) : "no such stream";
  }

  dom::parser expected_parser_;
  dom::parser found_parser_;
};

std::optional<int64_t> instant_of(std::string_view alert) {
  int64_t instant = 0;
  if (alert.starts_with(kAlertPrefix))
    std::from_chars(alert.data() + kAlertPrefix.size(), alert.data() + alert.size(), instant);
  return instant > 0 ? std::optional(instant) : std::nullopt;
}

}  // namespace

std::optional<Difference> compare_rows(Lines expected, Lines found) {
  RowComparer comparer;
  const size_t common = std::min(expected.size(), found.size());
  for (size_t i = 0; i < common; ++i) {
    if (expected[i] == found[i]) continue;
    if (auto difference = comparer.compare(i + 1, expected[i], found[i])) return difference;
  }
  if (expected.size() > common)
    return Difference{{}, fmt::format("row {}", common + 1), excerpt(expected[common]), "no row"};
  if (found.size() > common)
    return Difference{common + 1, "the row", "no row", excerpt(found[common])};
  return std::nullopt;
}

std::optional<Difference> compare_alerts(Lines expected, Lines found) {
  constexpr std::string_view kNone = "no alert";
  const auto [wanted, got] = std::ranges::mismatch(expected, found);
  const bool is_wanted = wanted != expected.end();
  const bool is_got = got != found.end();
  if (!is_wanted && !is_got) return std::nullopt;
  if (!is_wanted || (is_got && instant_of(*got) < instant_of(*wanted)))
    return differ(instant_of(*got), "alerts", kNone, *got);
  const bool is_missing = !is_got || instant_of(*wanted) < instant_of(*got);
  return differ(instant_of(*wanted), "alerts", *wanted, is_missing ? kNone : *got);
}

}  // namespace lolac::regression

#include "guess_inputs.h"

#include <algorithm>
#include <array>

#include "core/utf8.h"
#include "formats/csv_row.h"
#include "formats/json_format.h"
#include "formats/json_tokens.h"
#include "text/strings.h"
#include "traces/mismatch.h"
#include "traces/numbers.h"

namespace lola::fuzz {
namespace {

using namespace testing;

// A type, and the same in the wrappings that the readers treat apart. The model never frees a type,
// so each is made once.
struct Guess {
  explicit Guess(Type type) : wrappings{type, type, maybe(type), boxed(type)} {}
  Guess(Type type, Type optional) : wrappings{type, optional, maybe(type), boxed(type)} {}
  std::array<Type, 4> wrappings;
};

const Guess& guess_text(std::string_view text) {
  static const Guess boolean(kBool);
  static const Guess integer(kInt);
  static const Guess number(kDouble);
  static const Guess constructor(level());
  static const Guess string(kString);
  if (equal_ignoring_case(text, "true") || equal_ignoring_case(text, "false")) return boolean;
  if (text == "Low" || text == "High") return constructor;
  if (parse_int(text)) return integer;
  return !text.empty() && text.find_first_not_of("0123456789-., ") == text.npos ? number : string;
}

const Guess& guess_value(const JsonToken& value) {
  static const Guess record(point(), maybe_in_place(point()));
  static const Guess sum(command());
  static const Guess numbers(list(kDouble));
  static const Guess table(map(kString, maybe(kInt)));
  if (value.type == JsonToken::Type::Array) return numbers;
  if (value.type == JsonToken::Type::Null) return record;
  if (value.type == JsonToken::Type::String) return guess_text(value.text);
  if (value.type != JsonToken::Type::Object) return guess_text(value.source);
  for (const JsonToken& member : value) {
    if (member.key == "x") return record;
    if (member.key == "tag") return sum;
  }
  return table;
}

class Guesser {
 public:
  explicit Guesser(std::deque<std::string>& names) : names_(names) {}

  void read_json(std::string_view trace) {
    trace.remove_prefix(std::min(trace.find('{'), trace.size()));
    int depth = 0;
    const auto* const end = std::ranges::find_if(trace, [&](char byte) {
      depth += byte == '{' ? 1 : byte == '}' ? -1 : 0;
      return depth == 0;
    });
    if (const JsonToken* event = tokenize(trace.substr(0, end - trace.begin() + 1))) {
      add_members(*event, "");
    }
  }

  void read_csv(std::string_view trace) {
    const size_t first = trace.find_first_of(",;\t|");
    CsvRow header({.delimiter = first == trace.npos ? ',' : trace[first]});
    CsvRow row = header;
    header.resume(trace, true);
    row.resume(trace.substr(header.length_with_break()), true);
    for (size_t i = 0; i < std::min(header.cells().size(), row.cells().size()); ++i) {
      const std::string_view cell = trimmed(row.cells()[i]);
      const JsonToken* value = cell.find_first_of("{[") == 0 ? tokenize(cell) : nullptr;
      add(std::string(trimmed(header.cells()[i])),
          value != nullptr ? guess_value(*value) : guess_text(cell));
    }
  }

  Inputs inputs() const { return Inputs(members_); }

 private:
  const JsonToken* tokenize(std::string_view json) {
    try {
      return &tokenizer_.tokenize(json);
    } catch (const Mismatch&) {
      return nullptr;
    }
  }

  // An object is read whole, or by the paths into it, or both.
  void add_members(const JsonToken& object, const std::string& prefix) {
    for (const JsonToken& member : object) {
      const std::string path = prefix + std::string(member.key);
      const bool is_object = member.type == JsonToken::Type::Object;
      if (!is_object || path.size() % 3 != 0) add(path, guess_value(member));
      if (is_object && path.size() % 3 != 1) add_members(member, path + '.');
    }
  }

  // The name decides the rest: a leading `_` leaves the field unread, a capital lets it be absent.
  void add(std::string name, const Guess& guess) {
    if (members_.size() == kMostInputs || name.empty() || name[0] == '_' || !utf8::is_valid(name))
      return;
    const Type type = guess.wrappings[static_cast<uint8_t>(name.back()) % guess.wrappings.size()];
    if (name[0] >= 'A' && name[0] <= 'Z') name += '?';
    members_.push_back({names_.emplace_back(std::move(name)), type});
  }

  std::deque<std::string>& names_;
  std::vector<Member> members_;
  JsonTokenizer tokenizer_;
};

}  // namespace

Inputs guess_inputs(std::string_view trace, const TraceFormat& format,
                    std::deque<std::string>& names) {
  Guesser guesser(names);
  if (&format == &kJsonFormat) {
    guesser.read_json(trace);
  } else {
    guesser.read_csv(trace);
  }
  return guesser.inputs();
}

}  // namespace lola::fuzz

#include "formats/json_parser.h"

#include "core/shapes.h"
#include "formats/field_census.h"
#include "formats/json_decoder.h"
#include "lola/string.h"
#include "traces/mismatch.h"
#include "traces/numbers.h"

namespace lola {
namespace {

constexpr size_t kLongestLiteral = 16;
constexpr size_t kMostNodes = 4096;
// Alternatives are tried in turn, so a further one replaces the last.
constexpr size_t kMostAlternatives = 32;
// After the first few, only one miss in this many teaches, so that text without a steady layout
// pays little for the attempts.
constexpr uint64_t kLessonInterval = 64;

std::string with_doubled_quotes(std::string_view text) {
  std::string doubled;
  for (const char byte : text) doubled.append(byte == '"' ? 2 : 1, byte);
  return doubled;
}

// With doubled quotes, only what is spelled the same as without, and plain strings.
const char* skip_in_cell(const char* text) {
  std::string_view content;
  if (*text == '"') return scan_string<Quotes::Doubled>(text, content);
  const char* end = skip_value(text);
  return end != nullptr && std::find(text, end, '"') == end ? end : nullptr;
}

}  // namespace

JsonParser::JsonParser(Schema schema, Quotes quotes, bool replaces_bad_text, FieldCensus* census)
    : schema_(schema.begin(), schema.end()),
      quotes_(quotes),
      tokenizer_(replaces_bad_text),
      census_(census) {}

template <Quotes Style>
JsonParser::Match JsonParser::walk(const char* text, void* event) {
  const Node* node = root_;
  while (node != nullptr) {
    const uint64_t difference = ((load<uint64_t>(text) ^ node->literal[0]) & node->mask[0]) |
                                ((load<uint64_t>(text + 8) ^ node->literal[1]) & node->mask[1]);
    if (difference == 0) [[likely]] {
      if (node->action == Action::Accept) return {text + node->length, node->line_breaks};
      if (const char* end = perform<Style>(*node, text + node->length, event)) [[likely]] {
        text = end;
        node = node->next;
        continue;
      }
    }
    node = node->alternative;
  }
  return {};
}

template JsonParser::Match JsonParser::walk<Quotes::Single>(const char*, void*);
template JsonParser::Match JsonParser::walk<Quotes::Doubled>(const char*, void*);

template <Quotes Style>
[[gnu::always_inline]] inline const char* JsonParser::perform(const Node& node, const char* text,
                                                              void* event) {
  void* object = at(event, node.slot.offset);
  const char* end = nullptr;
  switch (node.action) {
    case Action::Int:
      end = scan_int(text, *static_cast<Int*>(object));
      break;
    case Action::Double:
      end = scan_double(text, *static_cast<double*>(object));
      break;
    case Action::String: {
      std::string_view content;
      end = scan_string<Style>(text, content);
      if (end != nullptr) [[likely]] {
        static_cast<String*>(object)->assign_padded(content);
      } else {
        end = scan_number_as_string(text, *static_cast<String*>(object));
      }
      break;
    }
    case Action::Scalar:
      end = scan_scalar<Style>(text, *node.slot.shape, object);
      break;
    case Action::Compound:
      break;
    case Action::Peek:
      end = is_scalar(*node.slot.shape) ? scan_scalar<Style>(text, *node.slot.shape, object)
                                        : nullptr;
      if (end == nullptr) end = decode_value(text, *node.slot.shape, object);
      return end != nullptr ? text : nullptr;
    case Action::Skip:
      return Style == Quotes::Single ? skip_value(text) : skip_in_cell(text);
    case Action::SetNothing:
      set_nothing(*node.slot.shape, object);
      return text;
    case Action::SetJust:
      std::memcpy(object, &kJust, sizeof kJust);
      return text;
    case Action::SetTrue:
    case Action::SetFalse:
      set_bool(node.slot, event, node.action == Action::SetTrue);
      return text;
    case Action::None:
    case Action::Accept:
      return text;
  }
  return end != nullptr ? end : decode_value(text, *node.slot.shape, object);
}

// One unusual value goes through simdjson by itself, and the rest of the line keeps its speed.
const char* JsonParser::decode_value(const char* text, const Shape& shape, void* object) {
  const char* end = quotes_ == Quotes::Single ? skip_value(text) : skip_in_cell(text);
  if (end == nullptr) return nullptr;
  try {
    decode_json(tokenizer_.tokenize({text, end}), shape, object);
    return end;
  } catch (const Mismatch&) {
    return nullptr;  // `parse` reports it, with the field's path
  }
}

void JsonParser::parse(std::string_view json, void* event) {
  const JsonToken& root = tokenizer_.tokenize(json);
  const bool is_well_typed = decode_event(root, schema_, event);
  if (census_ != nullptr) census_->observe(root);
  if (!is_well_typed) return;
  ++misses_;
  if (misses_ < kLessonInterval || misses_ % kLessonInterval == 0) learn(root);
}

void JsonParser::learn(const JsonToken& root) {
  if (nodes_.size() > kMostNodes) {
    nodes_.clear();
    root_ = nullptr;
  }
  std::vector<LayoutStep> steps = layout_of(root, schema_);
  size_t length = 0;
  for (const LayoutStep& step : steps) length += step.literal.size();
  if (length > kMostNodes * kLongestLiteral) return;

  Node** link = &root_;
  uint32_t line_breaks = 0;
  for (LayoutStep& step : steps) {
    if (quotes_ == Quotes::Doubled) step.literal = with_doubled_quotes(step.literal);
    line_breaks += std::ranges::count(step.literal, '\n');
    std::string_view literal = step.literal;
    for (; literal.size() > kLongestLiteral; literal.remove_prefix(kLongestLiteral)) {
      link = &find_or_add(*link, literal.substr(0, kLongestLiteral), Action::None, {})->next;
    }
    Node* node = find_or_add(*link, literal, step.action, step.slot);
    node->line_breaks = line_breaks;
    link = &node->next;
  }
}

JsonParser::Node* JsonParser::find_or_add(Node*& first, std::string_view literal, Action action,
                                          Slot slot) {
  Node wanted{.length = static_cast<uint32_t>(literal.size()), .action = action, .slot = slot};
  std::memcpy(wanted.literal.data(), literal.data(), literal.size());
  std::memset(wanted.mask.data(), 0xFF, literal.size());

  Node** link = &first;
  for (size_t count = 1; *link != nullptr; link = &(*link)->alternative, ++count) {
    const Node& node = **link;
    if (node.literal == wanted.literal && node.action == action && node.slot.shape == slot.shape &&
        node.slot.offset == slot.offset) {
      return *link;
    }
    if (count == kMostAlternatives) break;
  }
  return *link = &nodes_.emplace_back(wanted);
}

}  // namespace lola

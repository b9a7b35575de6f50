#pragma once

#include <array>
#include <deque>
#include <string_view>
#include <vector>

#include "formats/json_layout.h"
#include "formats/json_scan.h"
#include "formats/json_tokens.h"

namespace lola {

class FieldCensus;

// Decodes JSON into events: at speed if the text follows a layout seen before, and else through
// simdjson. The layouts share a tree, so a log with many kinds of line is still read in one pass.
class JsonParser {
 public:
  struct Match {
    const char* end = nullptr;  // null if the text follows no known layout
    size_t line_breaks = 0;
  };

  // `census`, if there is one, is shown the events that follow no known layout.
  JsonParser(Schema schema, Quotes quotes, bool replaces_bad_text = false,
             FieldCensus* census = nullptr);

  // Reads the value that starts some padded text. It may write to the event even if it fails.
  Match match(const char* text, void* event) {
    return quotes_ == Quotes::Single ? walk<Quotes::Single>(text, event)
                                     : walk<Quotes::Doubled>(text, event);
  }

  // Reads any spelling, with single quotes, and may learn its layout. Throws Mismatch.
  void parse(std::string_view json, void* event);

 private:
  // A step of one or more layouts, with a literal short enough to compare at once.
  struct Node {
    std::array<uint64_t, 2> literal{};
    std::array<uint64_t, 2> mask{};
    uint32_t length = 0;
    uint32_t line_breaks = 0;  // from the start of the layout
    Action action = Action::None;
    Slot slot;
    Node* next = nullptr;
    Node* alternative = nullptr;  // tried when this one fails
  };

  template <Quotes Style>
  Match walk(const char* text, void* event);
  template <Quotes Style>
  const char* perform(const Node& node, const char* text, void* event);
  const char* decode_value(const char* text, const Shape& shape, void* object);

  void learn(const JsonToken& root);
  Node* find_or_add(Node*& first, std::string_view literal, Action action, Slot slot);

  std::vector<Input> schema_;
  Quotes quotes_;
  JsonTokenizer tokenizer_;
  FieldCensus* census_;
  std::deque<Node> nodes_;
  Node* root_ = nullptr;
  uint64_t misses_ = 0;
};

}  // namespace lola

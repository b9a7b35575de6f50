#include "formats/json_tokens.h"

#include <fmt/format.h>
#include <simdjson.h>

#include <vector>

#include "text/strings.h"
#include "traces/mismatch.h"
#include "traces/numbers.h"

namespace lola {

namespace ondemand = simdjson::ondemand;
using Type = JsonToken::Type;

// On Demand checks only the values it is asked for, so this visits every one.
class JsonTokenizer::Walker {
 public:
  const JsonToken& tokenize(std::string_view json) {
    // In brackets, a lone scalar needs none of On Demand's special cases for the root.
    padded_.assign(1, '[').append(json).append(1, ']').append(simdjson::SIMDJSON_PADDING, ' ');
    json_ = std::string_view(padded_).substr(1, json.size());
    reached_ = json_.data();
    tokens_.clear();

    ondemand::document document;
    check(parser_.iterate(padded_.data(), json.size() + 2, padded_.size()).get(document));
    for (auto element : checked(document.get_array())) {
      if (!tokens_.empty()) reject();
      add(checked(element), {}, 0);
    }
    if (tokens_.empty() || !trimmed(rest()).empty()) reject();
    return tokens_[0];
  }

 private:
  void add(ondemand::value value, std::string_view key, size_t depth) {
    const std::string_view first = trimmed(value.raw_json_token());
    const size_t index = tokens_.size();
    reached_ = first.begin();
    const Type type = type_of(first);
    tokens_.push_back({.type = type, .key = key});
    reached_ = first.end();
    if (type == Type::String) tokens_.back().text = checked(value.get_string());
    if (type == Type::Array || type == Type::Object) add_children(value, type, depth + 1);
    tokens_[index].extent = tokens_.size() - index;
    tokens_[index].source = {first.begin(), reached_};
  }

  void add_children(ondemand::value parent, Type type, size_t depth) {
    if (depth > kMaxJsonDepth) {
      throw Mismatch(fmt::format("JSON is nested more than {} deep", kMaxJsonDepth));
    }
    if (type == Type::Array) {
      for (auto element : checked(parent.get_array())) add(checked(element), {}, depth);
    } else {
      for (auto member : checked(parent.get_object())) {
        ondemand::field field = checked(member);
        const std::string_view key = checked(field.unescaped_key());
        add(field.value(), key, depth);
      }
    }
    const std::string_view closing = trimmed(rest());
    if (closing.empty()) reject();
    reached_ = closing.data() + 1;
  }

  Type type_of(std::string_view token) const {
    if (token.starts_with('"')) return Type::String;
    if (token == "{") return Type::Object;
    if (token == "[") return Type::Array;
    if (token == "true" || token == "false") return Type::Bool;
    if (token == "null") return Type::Null;
    if (token.empty() || skip_number(token.data()) != token.end()) reject();
    return Type::Number;
  }

  template <class T>
  T checked(simdjson::simdjson_result<T> result) const {
    T value;
    check(std::move(result).get(value));
    return value;
  }

  void check(simdjson::error_code error) const {
    if (error == simdjson::SUCCESS) return;
    if (error == simdjson::MEMALLOC) throw std::bad_alloc();
    if (error == simdjson::UTF8_ERROR) throw not_utf8();
    if (error == simdjson::UNCLOSED_STRING) throw cut_short();
    if (error == simdjson::STRING_ERROR) throw Mismatch("a JSON string holds an invalid escape");
    if (error == simdjson::UNESCAPED_CHARS) {
      throw Mismatch("a JSON string holds a control character that is not escaped");
    }
    reject();
  }

  [[noreturn]] void reject() const {
    if (trimmed(rest()).empty()) throw cut_short();
    throw Mismatch(fmt::format("invalid JSON at: {}", excerpt(rest())));
  }

  Mismatch cut_short() const { return Mismatch("the JSON is cut short: " + excerpt(json_)); }

  std::string_view rest() const { return {std::min(reached_, json_.end()), json_.end()}; }

  ondemand::parser parser_;
  std::string padded_;
  std::string_view json_;
  const char* reached_ = nullptr;  // the text before it is sound
  std::vector<JsonToken> tokens_;
};

JsonTokenizer::JsonTokenizer() : walker_(std::make_unique<Walker>()) {}
JsonTokenizer::~JsonTokenizer() = default;

const JsonToken& JsonTokenizer::tokenize(std::string_view json) { return walker_->tokenize(json); }

}  // namespace lola

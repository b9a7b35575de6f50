#include "formats/json_tokens.h"

#include <fmt/format.h>
#include <simdjson.h>

#include <optional>
#include <vector>

#include "formats/json_mending.h"
#include "formats/json_scan.h"
#include "text/strings.h"
#include "traces/mismatch.h"

namespace lola {

namespace ondemand = simdjson::ondemand;
using Type = JsonToken::Type;

// On Demand checks only the values it is asked for, so this visits every one.
class JsonTokenizer::Walker {
 public:
  explicit Walker(bool replaces_bad_text) : replaces_bad_text_(replaces_bad_text) {}

  const JsonToken& tokenize(std::string_view json) {
    mended_.reset();
    try {
      return walk(json);
    } catch (const StringError&) {
      if (!mended_.emplace(json).differs()) throw;
    }
    try {
      return walk(mended_->text());
    } catch (const Mismatch& mismatch) {
      if (flaw_of(json) != TextFlaw::NotUtf8) throw;
      // In Shift JIS, for one, the second byte of a character may be a backslash.
      throw Mismatch(mismatch.describe() + "; as the text is not UTF-8, it may need --encoding");
    }
  }

 private:
  // One that mending may cure.
  struct StringError : Mismatch {
    using Mismatch::Mismatch;
  };

  const JsonToken& walk(std::string_view json) {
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

  void add(ondemand::value value, std::string_view key, size_t depth) {
    const std::string_view first = trimmed(value.raw_json_token());
    const size_t index = tokens_.size();
    const TextFlaw key_flaw = flaw_between(reached_, first.begin());
    reached_ = first.begin();
    const Type type = type_of(first);
    tokens_.push_back({.type = type,
                       .key_flaw = key_flaw,
                       .text_flaw = flaw_between(first.begin(), first.end()),
                       .replaces_bad_text = replaces_bad_text_,
                       .key = key});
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

  TextFlaw flaw_between(const char* begin, const char* end) const {
    if (!mended_ || replaces_bad_text_) return TextFlaw::None;
    return mended_->flaw_between(begin - json_.data(), end - json_.data());
  }

  Type type_of(std::string_view token) const {
    if (token.starts_with('"')) return Type::String;
    if (token == "{") return Type::Object;
    if (token == "[") return Type::Array;
    if (token == "true" || token == "false") return Type::Bool;
    if (token == "null") return Type::Null;
    if (token.empty() || skip_json_number(token.data()) != token.end()) reject();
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
    if (error == simdjson::UTF8_ERROR) throw StringError("the text is not UTF-8");
    if (error == simdjson::UNCLOSED_STRING) throw cut_short();
    if (error == simdjson::STRING_ERROR) throw StringError("a JSON string holds an invalid escape");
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

  bool replaces_bad_text_;
  std::optional<MendedJson> mended_;
  ondemand::parser parser_;
  std::string padded_;
  std::string_view json_;
  const char* reached_ = nullptr;  // the text before it is sound
  std::vector<JsonToken> tokens_;
};

JsonTokenizer::JsonTokenizer(bool replaces_bad_text)
    : walker_(std::make_unique<Walker>(replaces_bad_text)) {}
JsonTokenizer::~JsonTokenizer() = default;

const JsonToken& JsonTokenizer::tokenize(std::string_view json) { return walker_->tokenize(json); }

}  // namespace lola

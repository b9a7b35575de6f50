#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "traces/bad_text.h"

namespace lola {

inline constexpr size_t kMaxJsonDepth = 1000;

// One JSON value. Those inside an array or an object follow it in memory.
struct JsonToken {
  enum class Type : uint8_t { Null, Bool, Number, String, Array, Object };

  class Iterator {
   public:
    explicit Iterator(const JsonToken* token) : token_(token) {}
    const JsonToken& operator*() const { return *token_; }
    void operator++() { token_ += token_->extent; }
    bool operator==(const Iterator&) const = default;

   private:
    const JsonToken* token_;
  };

  // The elements or members.
  Iterator begin() const { return Iterator(this + 1); }
  Iterator end() const { return Iterator(this + extent); }

  Type type = Type::Null;
  // Bad text stands as U+FFFD in `key` and `text`. Unless it may be replaced, these say why it must
  // not be read.
  TextFlaw key_flaw = TextFlaw::None;
  TextFlaw text_flaw = TextFlaw::None;
  bool replaces_bad_text = false;
  uint32_t extent = 1;      // in tokens, with this one
  std::string_view key;     // of a member, unescaped
  std::string_view source;  // as written
  std::string_view text;    // of a String, unescaped
};

// Checks all of a JSON text, read or not, with simdjson. Beyond JSON, it takes Python's NaN and
// Infinity for numbers. It reuses its storage from text to text.
class JsonTokenizer {
 public:
  explicit JsonTokenizer(bool replaces_bad_text = false);
  ~JsonTokenizer();

  // The result lasts until the next call. Throws Mismatch unless `json` is exactly one value.
  const JsonToken& tokenize(std::string_view json);

 private:
  class Walker;
  std::unique_ptr<Walker> walker_;
};

}  // namespace lola

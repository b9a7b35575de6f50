#include "formats/json_decoder.h"

#include <fmt/format.h>

#include <limits>
#include <vector>

#include "core/shapes.h"
#include "core/utf8.h"
#include "lola/string.h"
#include "text/strings.h"
#include "traces/mismatch.h"
#include "traces/numbers.h"

namespace lola {
namespace {

using Type = JsonToken::Type;

[[noreturn]] void reject(const JsonToken& token, const Shape& shape) {
  throw Mismatch(shape, excerpt(token.source));
}

// Most keys differ in their length or their first byte, which saves the call of memcmp.
bool is_same_key(std::string_view a, std::string_view b) {
  if (a.empty() || b.empty()) return a.size() == b.size();
  return ((a.size() ^ b.size()) | (a[0] ^ b[0])) == 0 && a == b;
}

void require(Type type, const JsonToken& token, const Shape& shape) {
  if (token.type != type) reject(token, shape);
}

// Numbers and Bools may stand in strings, as they must when they are a map's keys.
std::string_view spelling(const JsonToken& token) {
  return token.type == Type::String ? trimmed(token.text) : token.source;
}

template <class T>
void store(std::optional<T> value, const JsonToken& token, const Shape& shape, void* object) {
  if (!value) reject(token, shape);
  *static_cast<T*>(object) = *value;
}

std::optional<bool> as_bool(const JsonToken& token) {
  if (spelling(token) == "true") return true;
  if (spelling(token) == "false") return false;
  return std::nullopt;
}

std::optional<double> as_double(const JsonToken& token) {
  if (token.type == Type::Null) return std::numeric_limits<double>::quiet_NaN();
  return parse_double(spelling(token));
}

// journald writes text as an array of its bytes if it has control characters or is not UTF-8.
std::string text_of_bytes(const JsonToken& array, const Shape& shape) {
  std::string text;
  for (const JsonToken& element : array) {
    const Int byte = parse_int(element.source).value_or(-1);
    if (byte < 0 || byte > UINT8_MAX) reject(array, shape);
    text += static_cast<char>(byte);
  }
  if (text.empty()) reject(array, shape);
  if (array.replaces_bad_text) return with_bad_text_replaced(text);
  if (utf8::is_valid(text)) return text;
  throw Mismatch("the bytes are not UTF-8; --replace-bad-text gets past them");
}

void decode_string(const JsonToken& token, const Shape& shape, String& string) {
  if (token.type == Type::Array) return string.assign(text_of_bytes(token, shape));
  // NaN is how pandas writes a missing string, and so is no text.
  if (token.type == Type::Number && is_digit(token.source.back())) {
    return string.assign(token.source);
  }
  require(Type::String, token, shape);
  string.assign(token.text);
}

// Whether a key with bad text could be `wanted` in another encoding.
bool may_spell(std::string_view damaged, std::string_view wanted) {
  const auto outline = [](std::string_view key) {
    std::string ascii;
    for (const char byte : key) {
      if ((byte & 0x80) == 0) {
        ascii += byte;
      } else if (!ascii.ends_with('\x80')) {
        ascii += '\x80';
      }
    }
    return ascii;
  };
  return outline(damaged) == outline(wanted);
}

void decode_member(const JsonToken& token, std::string_view name, const Shape& shape,
                   void* object) {
  try {
    decode_json(token, shape, object);
  } catch (Mismatch& mismatch) {
    mismatch.within(name);
    throw;
  }
}

template <class Decode>
void for_each_element(const JsonToken& array, Decode decode) {
  size_t index = 0;
  try {
    for (const JsonToken& element : array) {
      decode(element, index);
      ++index;
    }
  } catch (Mismatch& mismatch) {
    mismatch.within(fmt::format("[{}]", index));
    throw;
  }
}

void require_array(size_t length, const JsonToken& token) {
  size_t count = 0;
  for ([[maybe_unused]] const JsonToken& element : token) ++count;
  if (token.type != Type::Array || count != length) {
    throw Mismatch(fmt::format("an array of {}", length), excerpt(token.source));
  }
}

[[noreturn]] void reject_missing(const JsonToken& object, std::string_view path,
                                 const Shape& shape) {
  if (const size_t dot = path.rfind('.'); dot != path.npos) {
    const JsonToken* parent = find_path(object, path.substr(0, dot));
    if (parent != nullptr && parent->type == Type::Object) {
      try {
        reject_missing(*parent, path.substr(dot + 1), shape);
      } catch (Mismatch& mismatch) {
        mismatch.within(path.substr(0, dot));
        throw;
      }
    }
  }
  std::vector<std::string_view> keys;
  for (const JsonToken& member : object) keys.push_back(member.key);
  throw missing("field", path, shape, keys);
}

// `found` is what `parent` holds under `name`, if anything.
void decode_field(const JsonToken& parent, const JsonToken* found, std::string_view name, Slot slot,
                  void* object) {
  if (found != nullptr) return decode_member(*found, name, *slot.shape, at(object, slot.offset));
  if (!is_maybe(*slot.shape)) reject_missing(parent, name, *slot.shape);
  set_nothing(*slot.shape, at(object, slot.offset));
}

void decode_named(const JsonToken& token, const Variant& variant, void* object) {
  for (const Field& field : variant.fields) {
    decode_field(token, find_member(token, field.name), field.name, field.slot, object);
  }
}

void decode_positional(const JsonToken& token, const Variant& variant, void* object) {
  const auto decode = [&](const JsonToken& element, size_t index) {
    const Slot& slot = variant.fields[index].slot;
    decode_json(element, *slot.shape, at(object, slot.offset));
  };
  if (variant.fields.size() == 1) return decode(token, 0);
  require_array(variant.fields.size(), token);
  for_each_element(token, decode);
}

void decode_either(const JsonToken& token, const Shape& shape, void* object) {
  const JsonToken* left = find_member(token, "Left");
  const JsonToken* right = find_member(token, "Right");
  if ((left == nullptr) == (right == nullptr)) {
    throw Mismatch(R"(an object with "Left" or "Right")", excerpt(token.source));
  }
  const Tag tag = left != nullptr ? 0 : 1;
  select_variant(shape, object, tag);
  const Variant& variant = shape.variants[tag];
  decode_field(token, left != nullptr ? left : right, variant.name, variant.fields[0].slot, object);
}

void decode_tagged(const JsonToken& token, const Shape& shape, void* object) {
  const JsonToken* name = find_member(token, "tag");
  if (name == nullptr || name->type != Type::String) {
    throw Mismatch(fmt::format(R"({} with a "tag")", shape.name), excerpt(token.source));
  }
  const Tag tag = tag_named(shape, name->text);
  select_variant(shape, object, tag);
  const Variant& variant = shape.variants[tag];
  if (variant.fields.empty() || has_named_fields(variant)) {
    return decode_named(token, variant, object);
  }
  const JsonToken* contents = find_member(token, "contents");
  if (contents == nullptr) {
    throw Mismatch(fmt::format(R"({} with "contents")", variant.name), excerpt(token.source));
  }
  try {
    decode_positional(*contents, variant, object);
  } catch (Mismatch& mismatch) {
    mismatch.within("contents");
    throw;
  }
}

void decode_data(const JsonToken& token, const Shape& shape, void* object) {
  if (is_enumeration(shape)) {
    require(Type::String, token, shape);
    return select_variant(shape, object, tag_named(shape, token.text));
  }
  if (shape.variants.size() == 1 && !is_record(shape)) {
    return decode_positional(token, shape.variants[0], object);
  }
  require(Type::Object, token, shape);
  if (is_record(shape)) return decode_named(token, shape.variants[0], object);
  if (is_either(shape)) return decode_either(token, shape, object);
  decode_tagged(token, shape, object);
}

void decode_collection(const JsonToken& token, const Shape& shape, void* collection) {
  shape.reset(collection);
  if (shape.kind == Kind::Map && is_primitive(*shape.key) && token.type == Type::Object) {
    for (const JsonToken& member : token) {
      add_entry(shape, collection, [&](void* key, void* value) {
        const JsonToken name{.type = Type::String,
                             .text_flaw = member.key_flaw,
                             .source = member.key,
                             .text = member.key};
        decode_member(name, member.key, *shape.key, key);
        decode_member(member, member.key, *shape.value, value);
      });
    }
    return;
  }
  require(Type::Array, token, shape);
  for_each_element(token, [&](const JsonToken& element, size_t /*index*/) {
    add_entry(shape, collection, [&](void* key, void* value) {
      if (shape.kind != Kind::Map) return decode_json(element, *shape.key, key);
      require_array(2, element);
      for_each_element(element, [&](const JsonToken& half, size_t index) {
        decode_json(half, index == 0 ? *shape.key : *shape.value, index == 0 ? key : value);
      });
    });
  });
}

bool decode_if_present(const JsonToken& root, const Input& input, void* event) {
  try {
    const JsonToken* found = find_path(root, input.path);
    const bool is_absent = found == nullptr && !is_maybe(*input.slot.shape);
    if (!is_absent) decode_field(root, found, input.path, input.slot, event);
    set_bool(input.is_absent, event, is_absent);
    return true;
  } catch (const Mismatch&) {
    set_bool(input.is_absent, event, true);
    return false;
  }
}

}  // namespace

const JsonToken* find_member(const JsonToken& object, std::string_view key) {
  const JsonToken* found = nullptr;
  for (const JsonToken& member : object) {
    if (!is_same_key(member.key, key)) continue;
    if (found != nullptr) throw Mismatch("the key occurs twice in one object").within(key);
    found = &member;
  }
  if (found != nullptr) return found;
  for (const JsonToken& member : object) {
    if (member.key_flaw != TextFlaw::None && may_spell(member.key, key)) {
      throw bad_text(member.key_flaw).within(key);
    }
  }
  return nullptr;
}

const JsonToken* find_path(const JsonToken& root, std::string_view path) {
  if (path.empty()) return &root;
  if (root.type != Type::Object) return nullptr;
  if (const JsonToken* whole = find_member(root, path)) return whole;
  for (size_t dot = path.size() - 1; dot-- > 0;) {
    const JsonToken* parent = path[dot] == '.' ? find_member(root, path.substr(0, dot)) : nullptr;
    if (parent == nullptr) continue;
    if (const JsonToken* found = find_path(*parent, path.substr(dot + 1))) return found;
  }
  return nullptr;
}

void decode_json(const JsonToken& token, const Shape& shape, void* object) {
  if (token.text_flaw != TextFlaw::None) throw bad_text(token.text_flaw);
  switch (shape.kind) {
    case Kind::Bool:
      return store(as_bool(token), token, shape, object);
    case Kind::Int:
      return store(parse_int(spelling(token)), token, shape, object);
    case Kind::Double:
      return store(as_double(token), token, shape, object);
    case Kind::String:
      return decode_string(token, shape, *static_cast<String*>(object));
    case Kind::Tuple:
      return decode_positional(token, shape.variants[0], object);
    case Kind::Data:
      return decode_data(token, shape, object);
    case Kind::Maybe:
      if (token.type == Type::Null) return select_variant(shape, object, kNothing);
      select_variant(shape, object, kJust);
      return decode_positional(token, shape.variants[kJust], object);
    case Kind::List:
    case Kind::Set:
    case Kind::Map:
      return decode_collection(token, shape, object);
    case Kind::Box:
      return decode_json(token, unboxed(shape), open_boxes(shape, object));
  }
}

bool decode_event(const JsonToken& root, Schema schema, void* event) {
  bool is_well_typed = true;
  for (const Input& input : schema) {
    if (may_be_absent(input)) {
      is_well_typed &= decode_if_present(root, input, event);
    } else {
      decode_field(root, find_path(root, input.path), input.path, input.slot, event);
    }
  }
  return is_well_typed;
}

}  // namespace lola

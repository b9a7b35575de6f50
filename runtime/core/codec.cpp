#include "lola/codec.h"

#include <bit>
#include <cmath>
#include <cstring>
#include <limits>

#include "core/shapes.h"
#include "core/wire.h"
#include "lola/string.h"

namespace lola {
namespace {

static_assert(std::endian::native == std::endian::little, "Doubles are stored as they lie");

bool is_tagged(const Shape& shape) { return shape.variants.size() > 1; }

bool is_true(const Shape& shape, const void* value) {
  if (shape.kind == Kind::Box) return is_true(*shape.value, shape.box->view(shape, value));
  return *static_cast<const bool*>(value);
}

// Interleaves the signs, so that a small Int is short whichever it has.
uint64_t zigzag(Int value) { return (static_cast<uint64_t>(value) << 1) ^ (value >> 63); }
Int unzigzag(uint64_t code) { return static_cast<Int>((code >> 1) ^ -(code & 1)); }

double canonical(double value) {
  if (std::isnan(value)) return std::numeric_limits<double>::quiet_NaN();
  return value == 0 ? 0.0 : value;
}

class Encoder {
 public:
  enum class Form { Exact, Canonical };

  Encoder(std::string& out, Form form) : out_(out), form_(form) {}

  void write(const Shape& shape, const void* value) {
    switch (shape.kind) {
      case Kind::Bool:
        return write_varint(*static_cast<const bool*>(value));
      case Kind::Int:
        return write_varint(zigzag(*static_cast<const Int*>(value)));
      case Kind::Double:
        return write_double(*static_cast<const double*>(value));
      case Kind::String:
        return write_text(static_cast<const String*>(value)->view());
      case Kind::Tuple:
      case Kind::Data:
      case Kind::Maybe:
        return write_variant(shape, value);
      case Kind::List:
      case Kind::Set:
      case Kind::Map:
        return write_collection(shape, value);
      case Kind::Box:
        return write(*shape.value, shape.box->view(shape, value));
    }
  }

 private:
  void write_varint(uint64_t value) {
    if (value < wire::kMoreFollows) return out_.push_back(static_cast<char>(value));
    char bytes[wire::kMaxVarintSize];
    out_.append(bytes, wire::put_varint(bytes, value) - bytes);
  }

  void write_double(double value) {
    if (form_ == Form::Canonical) value = canonical(value);
    out_.append(reinterpret_cast<const char*>(&value), sizeof value);
  }

  void write_text(std::string_view text) {
    write_varint(text.size());
    out_.append(text);
  }

  void write_variant(const Shape& shape, const void* value) {
    Tag tag = 0;
    if (is_tagged(shape)) {
      std::memcpy(&tag, value, sizeof tag);
      write_varint(tag);
    }
    for (const Field& field : shape.variants[tag].fields) {
      write(*field.slot.shape, at(value, field.slot.offset));
    }
  }

  void write_collection(const Shape& shape, const void* collection) {
    struct State {
      Encoder& encoder;
      const Shape& shape;
    } state{*this, shape};
    const auto write_entry = [](void* state, const void* key, const void* value) {
      auto& [encoder, shape] = *static_cast<State*>(state);
      encoder.write(*shape.key, key);
      if (shape.kind == Kind::Map) encoder.write(*shape.value, value);
    };
    write_varint(shape.collection->size(collection));
    const auto in_any_order = shape.collection->for_each_unordered;
    const bool needs_order = form_ == Form::Canonical || in_any_order == nullptr;
    (needs_order ? shape.collection->for_each : in_any_order)(collection, write_entry, &state);
  }

  std::string& out_;
  Form form_;
};

uint64_t take_choice(std::string_view& bytes, size_t choices) {
  const uint64_t choice = wire::take_varint(bytes);
  if (choice >= choices) wire::fail_damaged();
  return choice;
}

void decode_variant(std::string_view& bytes, const Shape& shape, void* value) {
  Tag tag = 0;
  if (is_tagged(shape)) {
    tag = static_cast<Tag>(take_choice(bytes, shape.variants.size()));
    if (shape.reset != nullptr) shape.reset(value);
    std::memcpy(value, &tag, sizeof tag);
  }
  for (const Field& field : shape.variants[tag].fields) {
    decode(bytes, *field.slot.shape, at(value, field.slot.offset));
  }
}

void decode_collection(std::string_view& bytes, const Shape& shape, void* collection) {
  struct State {
    std::string_view& bytes;
    const Shape& shape;
  } state{bytes, shape};
  const auto decode_entry = [](void* state, void* key, void* value) {
    auto& [bytes, shape] = *static_cast<State*>(state);
    decode(bytes, *shape.key, key);
    if (shape.kind == Kind::Map) decode(bytes, *shape.value, value);
  };
  shape.reset(collection);
  for (uint64_t left = wire::take_varint(bytes); left > 0; --left) {
    shape.collection->add(collection, decode_entry, &state);
  }
}

}  // namespace

void encode(std::string& out, const Shape& shape, const void* value) {
  Encoder(out, Encoder::Form::Exact).write(shape, value);
}

void encode_key(std::string& out, const Shape& shape, const void* value) {
  Encoder(out, Encoder::Form::Canonical).write(shape, value);
}

void decode(std::string_view& bytes, const Shape& shape, void* value) {
  switch (shape.kind) {
    case Kind::Bool:
      *static_cast<bool*>(value) = take_choice(bytes, 2) != 0;
      return;
    case Kind::Int:
      *static_cast<Int*>(value) = unzigzag(wire::take_varint(bytes));
      return;
    case Kind::Double:
      std::memcpy(value, wire::take_bytes(bytes, sizeof(double)).data(), sizeof(double));
      return;
    case Kind::String:
      return static_cast<String*>(value)->assign(wire::take_text(bytes));
    case Kind::Tuple:
    case Kind::Data:
    case Kind::Maybe:
      return decode_variant(bytes, shape, value);
    case Kind::List:
    case Kind::Set:
    case Kind::Map:
      return decode_collection(bytes, shape, value);
    case Kind::Box:
      return decode(bytes, *shape.value, shape.box->open(shape, value));
  }
}

void encode_event(std::string& out, Schema schema, const void* event) {
  Encoder encoder(out, Encoder::Form::Exact);
  for (const Input& input : schema) {
    if (input.is_absent.shape != nullptr) {
      const void* mark = at(event, input.is_absent.offset);
      encoder.write(*input.is_absent.shape, mark);
      if (is_true(*input.is_absent.shape, mark)) continue;
    }
    encoder.write(*input.slot.shape, at(event, input.slot.offset));
  }
}

void decode_event(std::string_view& bytes, Schema schema, void* event) {
  for (const Input& input : schema) {
    if (input.is_absent.shape != nullptr) {
      void* mark = at(event, input.is_absent.offset);
      decode(bytes, *input.is_absent.shape, mark);
      if (is_true(*input.is_absent.shape, mark)) continue;
    }
    decode(bytes, *input.slot.shape, at(event, input.slot.offset));
  }
}

}  // namespace lola

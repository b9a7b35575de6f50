#include "lola/archive.h"

#include "core/state_translator.h"
#include "core/wire.h"
#include "lola/codec.h"

namespace lola {

void Archive::value(const Shape& shape, void* value) {
  is_loading() ? decode(rest_, shape, value) : encode(*out_, shape, value);
}

void Archive::event(Schema schema, void* event) {
  is_loading() ? decode_event(rest_, schema, event) : encode_event(*out_, schema, event);
}

void Archive::text(std::string& text) {
  const Int size = exchange(std::ssize(text));
  is_loading() ? text.assign(wire::take_bytes(rest_, size)) : out_->append(text);
}

Int Archive::exchange(Int number) {
  value(kIntShape, &number);
  return number;
}

std::string Archive::translate(Root root) {
  return translator->translate(root, rest_, omits_history);
}

}  // namespace lola

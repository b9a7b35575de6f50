#include "partition/key_reader.h"

#include "formats/json_writer.h"
#include "lola/codec.h"
#include "lola/fault.h"
#include "lola/render.h"

namespace lola {

KeyReader::KeyReader(const Program& program, Context& context)
    : shape_(program.partition->key->shape()), clause_(program.partition->key->start(context)) {}

String KeyReader::read(const void* event, Instant instant) {
  try {
    key_ = clause_->feed(event);
  } catch (Fault& fault) {
    fault.instant = instant;
    throw;
  }
  bytes_.clear();
  encode_key(bytes_, shape_, key_);
  return String(bytes_);
}

std::string KeyReader::json() const {
  std::string text;
  append_json(text, shape_, key_);
  return text;
}

}  // namespace lola

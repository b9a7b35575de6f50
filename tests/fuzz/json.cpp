#include "compare_readers.h"
#include "formats/json_format.h"
#include "target.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  lola::fuzz::compare_readers(lola::fuzz::text_of(data, size), lola::kJsonFormat);
  return 0;
}

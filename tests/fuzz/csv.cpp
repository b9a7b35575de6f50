#include "compare_readers.h"
#include "target.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  lola::fuzz::compare_readers(lola::fuzz::text_of(data, size), lola::Format::Csv);
  return 0;
}

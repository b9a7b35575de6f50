#pragma once

#include "lola/program.h"

namespace lola {

// Evaluates `partition by` on events.
class KeyReader {
 public:
  KeyReader(const Program& program, Context& context);

  // Bytes that are equal just when the keys are. `instant` is for a fault.
  String read(const void* event, Instant instant);
  // The key last read, as a row shows it.
  std::string json() const;

 private:
  const Shape& shape_;
  std::unique_ptr<Clause> clause_;
  const void* key_ = nullptr;
  std::string bytes_;
};

}  // namespace lola

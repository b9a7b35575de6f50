#pragma once

#include <functional>

#include "formats/field_census.h"
#include "formats/json_parser.h"
#include "lola/program.h"

namespace lola::nats {

// A worker's instants are places in its partition: a message, and a line of it.
struct Place {
  static constexpr int kLineBits = 24;

  static Place of(Instant instant) {
    return {static_cast<uint64_t>(instant) >> kLineBits, instant & ((1 << kLineBits) - 1)};
  }
  Instant instant() const { return static_cast<Instant>(message << kLineBits) + line; }

  uint64_t message;
  Int line;  // from 1
};

// Decodes the JSON Lines in a message.
class MessageDecoder {
 public:
  using Use = std::function<void(const void* event, Instant instant)>;
  using Reject = std::function<void(Instant instant, const std::string& problem)>;

  MessageDecoder(const Program& program, const Settings& settings)
      : census_(program.inputs),
        parser_(program.inputs, Quotes::Single, settings.replaces_bad_text, &census_),
        event_(program.event.create(1), program.event.destroy) {}

  void decode(uint64_t sequence, std::string_view message, const Use& use, const Reject& reject);

  FieldCensus& census() { return census_; }

 private:
  FieldCensus census_;
  JsonParser parser_;
  std::unique_ptr<void, void (*)(void*)> event_;
  std::string padded_;
};

}  // namespace lola::nats

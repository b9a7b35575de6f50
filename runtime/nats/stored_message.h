#pragma once

#include <optional>

#include "nats/handles.h"

namespace lola::nats {

struct StoredMessage {
  uint64_t sequence;
  std::string data;
};

// Reads JetStream's answer to a request for one message. Nothing if it is a refusal.
std::optional<StoredMessage> parse_stored_message(std::string_view answer, jsErrCode& refusal);

}  // namespace lola::nats

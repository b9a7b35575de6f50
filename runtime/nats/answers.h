#pragma once

// JetStream's answers, where the C client has no call for the request or tells too little.

#include <optional>

#include "nats/handles.h"

namespace lola::nats {

// Why JetStream did not do as asked.
struct Refusal {
  // Whether the same request may succeed later.
  bool may_pass() const;

  jsErrCode code{};
  int http_status = 0;  // 0, like the empty description, if the C client read the answer
  std::string description;
};

struct StoredMessage {
  uint64_t sequence;
  std::string id;
  std::string data;
};

inline constexpr const char* kMessageId = "Nats-Msg-Id";

// Both give nothing if the answer is a refusal.
std::optional<StoredMessage> parse_stored_message(std::string_view answer, Refusal& refusal);
// Gives the sequence number of the message, or of an earlier one with its id. That is 0 if a 2.10
// leader has seen the id but not stored the message, which it may yet do, or may have refused or
// lost. `refusal` then says so.
std::optional<uint64_t> parse_acknowledgement(std::string_view answer, Refusal& refusal);

}  // namespace lola::nats

#include "nats/answers.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/beast/core/detail/base64.hpp>

#include "formats/json_decoder.h"
#include "traces/mismatch.h"
#include "traces/numbers.h"

namespace lola::nats {
namespace {

constexpr int kUnavailable = 503;

// Those of 2.11 and later have no names in the C client.
constexpr auto kPassingRefusals = std::to_array<int>({
    JSClusterNoPeersErr, JSClusterNotActiveErr, JSClusterNotAssignedErr, JSClusterNotAvailErr,
    JSClusterNotLeaderErr, JSStreamOfflineErr, JSConsumerOfflineErr, JSStreamSequenceNotMatchErr,
    10158,  // a message with this id is on its way
    10163,  // a new leader cannot yet tell the subject's last message
    10164,  // another message to this subject is on its way
    10167,  // the stream's queue is full
    10194,  // the stream is offline, with a reason
    10195,  // and so is the consumer
});

int64_t number_at(const JsonToken& root, std::string_view path) {
  const JsonToken* token = find_path(root, path);
  return token != nullptr ? parse_int(token->source).value_or(0) : 0;
}

std::string bytes_at(const JsonToken& root, std::string_view path) {
  namespace base64 = boost::beast::detail::base64;
  const JsonToken* token = find_path(root, path);
  if (token == nullptr) return "";
  std::string bytes(token->text.size(), '\0');
  bytes.resize(base64::decode(bytes.data(), token->text.data(), token->text.size()).first);
  return bytes;
}

std::string id_in(std::string_view headers) {
  const std::string label = fmt::format("\r\n{}: ", kMessageId);
  const size_t start = headers.find(label);
  if (start == headers.npos) return "";
  headers.remove_prefix(start + label.size());
  return std::string(headers.substr(0, headers.find('\r')));
}

// Null unless it is a success, which has the member `expected`. It lasts until the next call.
const JsonToken* parse_answer(std::string_view answer, std::string_view expected,
                              Refusal& refusal) {
  thread_local JsonTokenizer tokenizer;
  try {
    const JsonToken& root = tokenizer.tokenize(answer);
    if (const JsonToken* error = find_path(root, "error")) {
      const JsonToken* description = find_path(*error, "description");
      refusal = {static_cast<jsErrCode>(number_at(*error, "err_code")),
                 static_cast<int>(number_at(*error, "code")),
                 std::string(description != nullptr ? description->text : error->source)};
      return nullptr;
    }
    if (find_path(root, expected) != nullptr) return &root;
  } catch (const Mismatch&) {  // NOLINT(bugprone-empty-catch)
  }
  refusal = {.description = "the answer is not JetStream's: " + excerpt(answer)};
  return nullptr;
}

}  // namespace

bool Refusal::may_pass() const {
  // A leader that steps down gives no code, and one that shuts down gives that of a full stream.
  return std::ranges::count(kPassingRefusals, static_cast<int>(code)) > 0 ||
         (http_status == kUnavailable && (code == 0 || description == "store is closed"));
}

std::optional<StoredMessage> parse_stored_message(std::string_view answer, Refusal& refusal) {
  const JsonToken* root = parse_answer(answer, "message.seq", refusal);
  if (root == nullptr) return std::nullopt;
  return StoredMessage{static_cast<uint64_t>(number_at(*root, "message.seq")),
                       id_in(bytes_at(*root, "message.hdrs")), bytes_at(*root, "message.data")};
}

std::optional<uint64_t> parse_acknowledgement(std::string_view answer, Refusal& refusal) {
  const JsonToken* root = parse_answer(answer, "seq", refusal);
  if (root == nullptr) return std::nullopt;
  const int64_t sequence = number_at(*root, "seq");
  if (sequence == 0) {
    refusal = {.http_status = kUnavailable, .description = "the server has not stored the message"};
  }
  return sequence;
}

}  // namespace lola::nats

#include "nats/cursor.h"

#include <fmt/format.h>

#include <utility>

namespace lola::nats {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

constexpr int64_t kBatch = 2048;
constexpr size_t kBatchBytes = size_t{2} << 20;
// Half of a server's default max_pending. The rest is for the answers to other requests.
constexpr size_t kBytesPerConnection = size_t{32} << 20;
// The server ends each request within the first, so silence for the second means that it is lost.
constexpr nanoseconds kRequestLife = 1s;
constexpr nanoseconds kLongestSilence = 4s;
constexpr nanoseconds kIdleConsumerLife = 30s;

size_t batch_bytes_for(const Connection& connection) {
  return std::max(kBatchBytes, 2 * connection.max_payload());
}

}  // namespace

size_t Cursor::most_on(const Connection& connection) {
  return std::max<size_t>(1, kBytesPerConnection / batch_bytes_for(connection));
}

Cursor::Cursor(Stream stream, uint64_t first)
    : stream_(std::move(stream)),
      next_(first),
      batch_bytes_(batch_bytes_for(stream_.connection())) {}

std::optional<Cursor::Entry> Cursor::next(std::chrono::milliseconds patience) {
  if (consumer_.empty()) make_consumer();
  if (awaited_ == 0) pull();
  Message message;
  const natsStatus status =
      natsSubscription_NextMsg(message.out(), deliveries_.get(), patience.count());
  const auto now = std::chrono::steady_clock::now();
  if (status != NATS_OK) {
    if (now - last_heard_ <= kLongestSilence) return std::nullopt;
    // No failure if some came: a request whose bytes are used up exactly ends without a word.
    if (awaited_ == batch_) start_over("the server does not answer");
    abandon_consumer();
    return std::nullopt;
  }
  last_heard_ = now;
  if (natsMsg_GetReply(message.get()) == nullptr) {
    if (message.subject() == reply_subject()) heed_status(message);
    return std::nullopt;
  }

  Handle<jsMsgMetaData, jsMsgMetaData_Destroy> place;
  check(natsMsg_GetMetaData(place.out(), message.get()));
  if (place->Sequence.Consumer != ++delivered_ || place->Sequence.Stream < next_) {
    start_over("messages were lost or repeated on the way");
    return std::nullopt;
  }
  outage_.reset();
  --awaited_;
  next_ = place->Sequence.Stream + 1;
  return Entry{place->Sequence.Stream, std::move(message)};
}

// The server's word that the request is over. In the ordinary course it has run out of time or of
// bytes, and says how many messages it did not send.
void Cursor::heed_status(const Message& status) {
  const std::string code = status.header("Status"), description = status.header("Description");
  const bool is_out_of_bytes = description == "Message Size Exceeds MaxBytes";
  if (code != "408" && !is_out_of_bytes) {
    return start_over(fmt::format("the server answers {} {}", code, description));
  }
  const std::string unsent = status.header("Nats-Pending-Messages");
  if (!unsent.empty() && unsent != std::to_string(awaited_)) {
    return start_over("messages were lost on the way");
  }
  // The next message was stored under a larger max_payload.
  if (is_out_of_bytes && awaited_ == batch_) batch_bytes_ *= 2;
  outage_.reset();
  awaited_ = 0;
}

void Cursor::start_over(std::string_view reason) {
  abandon_consumer();
  if (!outage_) outage_.emplace(stream_.connection(), "read the stream " + stream_.name());
  outage_->pause_after(reason);
}

void Cursor::make_consumer() {
  jsConsumerConfig config;
  jsConsumerConfig_Init(&config);
  config.DeliverPolicy = js_DeliverByStartSequence;
  config.OptStartSeq = next_;
  config.AckPolicy = js_AckNone;
  config.InactiveThreshold = kIdleConsumerLife.count();
  config.MemoryStorage = true;
  Handle<jsConsumerInfo, jsConsumerInfo_Destroy> info;
  Connection& connection = stream_.connection();
  connection.insist("read the stream " + stream_.name(), [&](Refusal& refusal) {
    return js_AddConsumer(info.out(), connection.jetstream(), stream_.name().c_str(), &config,
                          nullptr, &refusal.code);
  });
  consumer_ = info->Name;
  const int64_t allowed = info->Config->MaxRequestBatch;  // by the server's max_request_batch
  batch_ = allowed > 0 ? std::min(allowed, kBatch) : kBatch;

  deliveries_ = connection.listen(inbox_);
  delivered_ = 0;
  awaited_ = 0;
}

// The server would also remove it in time, so no answer is awaited.
void Cursor::abandon_consumer() {
  if (consumer_.empty()) return;
  const std::string subject =
      fmt::format("$JS.API.CONSUMER.DELETE.{}.{}", stream_.name(), std::exchange(consumer_, ""));
  natsConnection_PublishRequestString(stream_.connection().core(), subject.c_str(), inbox_.c_str(),
                                      "");
}

// One for each request, since the end of one may be announced after the next has left.
std::string Cursor::reply_subject() const { return fmt::format("{}.{}", inbox_, requests_); }

// A request that fails to leave shows as silence.
void Cursor::pull() {
  const std::string subject =
      fmt::format("$JS.API.CONSUMER.MSG.NEXT.{}.{}", stream_.name(), consumer_);
  const std::string request = fmt::format(R"({{"batch":{},"max_bytes":{},"expires":{}}})", batch_,
                                          batch_bytes_, kRequestLife.count());
  ++requests_;
  natsConnection_PublishRequestString(stream_.connection().core(), subject.c_str(),
                                      reply_subject().c_str(), request.c_str());
  awaited_ = batch_;
  last_heard_ = std::chrono::steady_clock::now();
}

}  // namespace lola::nats

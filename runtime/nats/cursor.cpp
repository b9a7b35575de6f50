#include "nats/cursor.h"

#include <fmt/format.h>

#include <utility>

namespace lola::nats {
namespace {

using namespace std::chrono_literals;
using std::chrono::nanoseconds;

constexpr int kBatch = 2048;
constexpr size_t kBatchBytes = size_t{16} << 20;
// The server ends each request within the first, so silence for the second means that it is lost.
constexpr nanoseconds kRequestLife = 1s;
constexpr nanoseconds kLongestSilence = 4s;
constexpr nanoseconds kIdleConsumerLife = 30s;

}  // namespace

std::optional<Cursor::Entry> Cursor::next(std::chrono::milliseconds patience) {
  if (consumer_.empty()) make_consumer();
  if (awaited_ == 0) pull();
  Message message;
  const natsStatus status =
      natsSubscription_NextMsg(message.out(), deliveries_.get(), patience.count());
  const auto now = std::chrono::steady_clock::now();
  if (status != NATS_OK) {
    if (now - last_heard_ > kLongestSilence) abandon_consumer();
    return std::nullopt;
  }
  last_heard_ = now;
  if (natsMsg_GetReply(message.get()) == nullptr) {  // the server's word that the request is over
    awaited_ = 0;
    return std::nullopt;
  }

  Handle<jsMsgMetaData, jsMsgMetaData_Destroy> place;
  check(natsMsg_GetMetaData(place.out(), message.get()));
  if (place->Sequence.Consumer != ++delivered_) {
    abandon_consumer();
    return std::nullopt;
  }
  --awaited_;
  next_ = place->Sequence.Stream + 1;

  return Entry{place->Sequence.Stream, std::move(message)};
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
  connection.insist("read the stream " + stream_.name(), [&](jsErrCode* refusal) {
    return js_AddConsumer(info.out(), connection.jetstream(), stream_.name().c_str(), &config,
                          nullptr, refusal);
  });
  consumer_ = info->Name;

  deliveries_ = connection.listen(inbox_, /*with_tokens=*/false);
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

// A request that fails to leave shows as silence.
void Cursor::pull() {
  const std::string subject =
      fmt::format("$JS.API.CONSUMER.MSG.NEXT.{}.{}", stream_.name(), consumer_);
  const std::string request =
      fmt::format(R"({{"batch":{},"max_bytes":{},"expires":{}}})", kBatch,
                  kBatchBytes + stream_.connection().max_payload(), kRequestLife.count());
  natsConnection_PublishRequestString(stream_.connection().core(), subject.c_str(), inbox_.c_str(),
                                      request.c_str());
  awaited_ = kBatch;
  last_heard_ = std::chrono::steady_clock::now();
}

}  // namespace lola::nats

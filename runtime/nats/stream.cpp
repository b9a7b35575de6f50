#include "nats/stream.h"

#include <fmt/format.h>

#include <charconv>
#include <random>

namespace lola::nats {
namespace {

constexpr int kReplicasInCluster = 3;
constexpr size_t kMostInFlight = 1024;
constexpr int64_t kAnswerMilliseconds = 3000;

Message message_for(const Draft& draft, const char* reply) {
  Message message;
  check(natsMsg_Create(message.out(), draft.subject.c_str(), reply, draft.data.data(),
                       static_cast<int>(draft.data.size())));
  if (!draft.id.empty()) check(natsMsgHeader_Set(message.get(), kMessageId, draft.id.c_str()));
  for (const auto& [name, value] : draft.headers) {
    check(natsMsgHeader_Set(message.get(), name, value.c_str()));
  }
  return message;
}

// A draft whose id is spent is sent under that id, a dot and a suffix.
std::string_view first_id(std::string_view id) { return id.substr(0, id.find('.')); }

}  // namespace

std::string unique_token() {
  std::random_device entropy;
  return fmt::format("{:016x}", std::uniform_int_distribution<uint64_t>()(entropy));
}

void Stream::create(const Settings& settings) {
  if (info()) return;
  std::vector<const char*> subjects;
  subjects.reserve(settings.subjects.size());
  for (const std::string& subject : settings.subjects) subjects.push_back(subject.c_str());
  jsStreamConfig config;
  jsStreamConfig_Init(&config);
  config.Name = name_.c_str();
  config.Description = settings.description.c_str();
  config.Subjects = subjects.data();
  config.SubjectsLen = static_cast<int>(subjects.size());
  config.Replicas = settings.replicas.value_or(kReplicasInCluster);
  if (settings.keeps_only_latest) config.MaxMsgsPerSubject = 1;
  const auto add = [&](Refusal& refusal) {
    return js_AddStream(nullptr, connection_.jetstream(), &config, nullptr, &refusal.code);
  };
  const std::string what = "create the stream " + name_;
  if (settings.replicas) {
    connection_.insist(what, add, {JSStreamNameExistErr});
  } else if (connection_.insist(what, add,
                                {JSStreamNameExistErr, JSStreamReplicasNotSupportedErr}) ==
             JSStreamReplicasNotSupportedErr) {
    config.Replicas = 1;
    connection_.insist(what, add, {JSStreamNameExistErr});
  }
}

StreamInfo Stream::info() {
  StreamInfo info;
  const auto ask = [&](Refusal& refusal) {
    return js_GetStreamInfo(info.out(), connection_.jetstream(), name_.c_str(), nullptr,
                            &refusal.code);
  };
  connection_.insist("look up the stream " + name_, ask, {JSStreamNotFoundErr});
  return info;
}

Message Stream::last_message(const std::string& subject) {
  Message message;
  const auto ask = [&](Refusal& refusal) {
    return js_GetLastMsg(message.out(), connection_.jetstream(), name_.c_str(), subject.c_str(),
                         nullptr, &refusal.code);
  };
  connection_.insist("read " + subject, ask, {JSNoMessageFoundErr});
  return message;
}

std::optional<StoredMessage> Stream::next_message(const std::string& subject, uint64_t first) {
  const std::string address = "$JS.API.STREAM.MSG.GET." + name_;
  const std::string request = fmt::format(R"({{"seq":{},"next_by_subj":"{}"}})", first, subject);
  std::optional<StoredMessage> found;
  const auto ask = [&](Refusal& refusal) {
    Message answer;
    const natsStatus status = natsConnection_RequestString(
        answer.out(), connection_.core(), address.c_str(), request.c_str(), kAnswerMilliseconds);
    if (status != NATS_OK) return status;
    found = parse_stored_message(answer.data(), refusal);
    return found ? NATS_OK : NATS_ERR;
  };
  connection_.insist("read " + subject, ask, {JSNoMessageFoundErr});
  return found;
}

natsStatus Stream::offer(const Draft& draft, std::optional<uint64_t>& sequence, Refusal& refusal) {
  Message answer;
  const natsStatus status = natsConnection_RequestMsg(
      answer.out(), connection_.core(), message_for(draft, nullptr).get(), kAnswerMilliseconds);
  sequence = status == NATS_OK ? parse_acknowledgement(answer.data(), refusal) : std::nullopt;
  return status == NATS_OK && sequence.value_or(0) == 0 ? NATS_ERR : status;
}

uint64_t Stream::publish(const Draft& draft) {
  std::optional<uint64_t> sequence;
  connection_.insist("publish to " + draft.subject,
                     [&](Refusal& refusal) { return offer(draft, sequence, refusal); });
  return sequence.value();
}

std::optional<uint64_t> Stream::publish_after(uint64_t previous, Draft draft) {
  draft.headers.emplace_back("Nats-Expected-Last-Subject-Sequence", std::to_string(previous));
  std::optional<uint64_t> sequence;
  const auto ask = [&](Refusal& refusal) {
    const natsStatus status = offer(draft, sequence, refusal);
    if (sequence != 0) return status;
    // 2.10 would answer so for as long as it remembers the id. Another id is safe there, since it
    // tests the condition when it stores a message. Other versions test it on arrival.
    draft.id = fmt::format("{}.{}", first_id(draft.id), unique_token());
    refusal = {};
    return offer(draft, sequence, refusal);
  };
  connection_.insist("publish to " + draft.subject, ask, {JSStreamWrongLastSequenceErr});
  return sequence;
}

void Stream::purge(const std::string& subjects, uint64_t before) {
  if (before <= 1) return;  // which a server would take for no bound
  jsOptions options;
  jsOptions_Init(&options);
  options.Stream.Purge.Subject = subjects.c_str();
  options.Stream.Purge.Sequence = before;
  connection_.insist("purge " + subjects, [&](Refusal& refusal) {
    return js_PurgeStream(connection_.jetstream(), name_.c_str(), &options, &refusal.code);
  });
}

// Each attempt goes on top of a message up to which the draft has been looked for, so at most one
// is stored. One from before the first look is known to the stream by its id.
void Stream::publish_again(const Draft& draft) {
  for (std::optional<uint64_t> searched;;) {
    const Message last = last_message(draft.subject);
    if (last && first_id(last.header(kMessageId)) == draft.id) return;
    const uint64_t previous = last ? natsMsg_GetSequence(last.get()) : 0;
    while (searched && *searched < previous) {
      const std::optional<StoredMessage> next = next_message(draft.subject, *searched + 1);
      if (next && first_id(next->id) == draft.id) return;
      searched = next ? next->sequence : previous;
    }
    searched = previous;
    if (publish_after(previous, draft)) return;
  }
}

std::vector<bool> publish_hopefully(Connection& connection, std::span<const Draft> drafts) {
  std::string inbox;
  const Subscription answers = connection.listen(inbox);
  std::vector<bool> is_stored(drafts.size());
  for (size_t sent = 0, answered = 0; answered < drafts.size(); ++answered) {
    for (; sent < std::min(drafts.size(), answered + kMostInFlight); ++sent) {
      const Message message =
          message_for(drafts[sent], (inbox + "." + std::to_string(sent)).c_str());
      natsConnection_PublishMsg(connection.core(), message.get());
    }
    Message answer;
    if (natsSubscription_NextMsg(answer.out(), answers.get(), kAnswerMilliseconds) != NATS_OK) {
      break;
    }
    const std::string_view token = answer.subject().substr(inbox.size() + 1);
    size_t index = 0;
    std::from_chars(token.begin(), token.end(), index);
    Refusal refusal;  // it is met again, and dealt with, when the draft is sent again
    is_stored.at(index) = parse_acknowledgement(answer.data(), refusal).value_or(0) != 0;
  }
  return is_stored;
}

}  // namespace lola::nats

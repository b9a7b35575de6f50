#include "nats/stream.h"

#include <fmt/format.h>

#include <charconv>

namespace lola::nats {
namespace {

constexpr const char* kMessageId = "Nats-Msg-Id";
constexpr int kReplicasInCluster = 3;
constexpr size_t kMostInFlight = 1024;
constexpr int64_t kAnswerMilliseconds = 3000;

using Acknowledgement = Handle<jsPubAck, jsPubAck_Destroy>;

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

}  // namespace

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
  const auto add = [&](jsErrCode* refusal) {
    return js_AddStream(nullptr, connection_.jetstream(), &config, nullptr, refusal);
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
  const auto ask = [&](jsErrCode* refusal) {
    return js_GetStreamInfo(info.out(), connection_.jetstream(), name_.c_str(), nullptr, refusal);
  };
  connection_.insist("look up the stream " + name_, ask, {JSStreamNotFoundErr});
  return info;
}

Message Stream::last_message(const std::string& subject) {
  Message message;
  const auto ask = [&](jsErrCode* refusal) {
    return js_GetLastMsg(message.out(), connection_.jetstream(), name_.c_str(), subject.c_str(),
                         nullptr, refusal);
  };
  connection_.insist("read " + subject, ask, {JSNoMessageFoundErr});
  return message;
}

std::optional<StoredMessage> Stream::next_message(const std::string& subject, uint64_t first) {
  const std::string address = "$JS.API.STREAM.MSG.GET." + name_;
  const std::string request = fmt::format(R"({{"seq":{},"next_by_subj":"{}"}})", first, subject);
  std::optional<StoredMessage> found;
  const auto ask = [&](jsErrCode* refusal) {
    Message answer;
    const natsStatus status = natsConnection_RequestString(
        answer.out(), connection_.core(), address.c_str(), request.c_str(), kAnswerMilliseconds);
    if (status != NATS_OK) return status;
    found = parse_stored_message(answer.data(), *refusal);
    return found ? NATS_OK : NATS_ERR;
  };
  connection_.insist("read " + subject, ask, {JSNoMessageFoundErr});
  return found;
}

uint64_t Stream::publish(const Draft& draft) { return *send(draft, /*is_conditional=*/false); }

std::optional<uint64_t> Stream::publish_after(uint64_t previous, Draft draft) {
  draft.headers.emplace_back("Nats-Expected-Last-Subject-Sequence", std::to_string(previous));
  return send(draft, /*is_conditional=*/true);
}

std::optional<uint64_t> Stream::send(const Draft& draft, bool is_conditional) {
  Acknowledgement stored;
  const auto ask = [&](jsErrCode* refusal) {
    return js_PublishMsg(stored.out(), connection_.jetstream(), message_for(draft, nullptr).get(),
                         nullptr, refusal);
  };
  const std::string what = "publish to " + draft.subject;
  if (!is_conditional) {
    connection_.insist(what, ask);
  } else if (connection_.insist(what, ask, {JSStreamWrongLastSequenceErr}) != 0 ||
             stored->Duplicate) {
    return std::nullopt;
  }
  return stored->Sequence;
}

void Stream::purge(const std::string& subjects, uint64_t before) {
  jsOptions options;
  jsOptions_Init(&options);
  options.Stream.Purge.Subject = subjects.c_str();
  options.Stream.Purge.Sequence = before;
  connection_.insist("purge " + subjects, [&](jsErrCode* refusal) {
    return js_PurgeStream(connection_.jetstream(), name_.c_str(), &options, refusal);
  });
}

void Stream::publish_again(const Draft& draft) {
  jsCtx* const jetstream = connection_.jetstream();
  connection_.insist("publish to " + draft.subject, [&](jsErrCode* refusal) {
    Message last;
    const natsStatus status = js_GetLastMsg(last.out(), jetstream, name_.c_str(),
                                            draft.subject.c_str(), nullptr, refusal);
    if (last ? last.header(kMessageId) == draft.id : *refusal != JSNoMessageFoundErr) return status;
    *refusal = {};
    return js_PublishMsg(nullptr, jetstream, message_for(draft, nullptr).get(), nullptr, refusal);
  });
}

std::vector<bool> publish_hopefully(Connection& connection, std::span<const Draft> drafts) {
  std::string inbox;
  const Subscription answers = connection.listen(inbox, /*with_tokens=*/true);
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
    if (answer.data().starts_with("{\"stream\"")) is_stored.at(index) = true;
  }
  return is_stored;
}

}  // namespace lola::nats

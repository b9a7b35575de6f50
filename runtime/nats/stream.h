#pragma once

#include <span>

#include "nats/connection.h"

namespace lola::nats {

// A message on its way to a stream.
struct Draft {
  std::string subject;
  std::string data;
  std::string id;  // by which the stream drops a repeat
  std::vector<std::pair<const char*, std::string>> headers;
};

// A JetStream stream, by name. Every call waits out a cluster that cannot answer.
class Stream {
 public:
  Stream(Connection& connection, std::string name)
      : connection_(connection), name_(std::move(name)) {}

  Connection& connection() const { return connection_; }
  const std::string& name() const { return name_; }

  struct Settings {
    std::vector<std::string> subjects;
    std::string description;
    std::optional<int> replicas;  // by default three, or one outside a cluster
    bool keeps_only_latest = false;
  };
  // An existing stream is left as its operator has set it.
  void create(const Settings& settings);

  // Null if there is no such stream, or no such message.
  StreamInfo info();
  Message last_message(const std::string& subject);

  // The first on a subject from a sequence number on. It costs a round trip, but needs no consumer,
  // which is slow to make while a server is down.
  std::optional<StoredMessage> next_message(const std::string& subject, uint64_t first);

  // For a draft without an id, which does no harm if it is stored twice. Gives its sequence number.
  uint64_t publish(const Draft& draft);
  // Nothing unless the subject's last message is `previous`, or 0 for none. A repeat of a request
  // that was not answered may have been refused because the first succeeded: look to find out.
  std::optional<uint64_t> publish_after(uint64_t previous, Draft draft);

  // For a draft that may have been stored already, perhaps longer ago than the stream remembers
  // ids, or may still be on its way.
  void publish_again(const Draft& draft);

  // Removes the messages on these subjects that come before a sequence number.
  void purge(const std::string& subjects, uint64_t before);

 private:
  natsStatus offer(const Draft& draft, std::optional<uint64_t>& sequence, Refusal& refusal);

  Connection& connection_;
  std::string name_;
};

// Sends each without waiting for the one before, and says which are known to be stored.
std::vector<bool> publish_hopefully(Connection& connection, std::span<const Draft> drafts);

// Random hexadecimal digits.
std::string unique_token();

}  // namespace lola::nats

#pragma once

#include "nats/stream.h"

namespace lola::nats {

// Reads a stream in order from a given message. The place is kept here and not on the server, so a
// consumer that dies with its server, or loses a message, is simply made anew.
class Cursor {
 public:
  // How many may share a connection. A server drops a client for which too much is waiting.
  static size_t most_on(const Connection& connection);

  Cursor(Stream stream, uint64_t first);
  Cursor(const Cursor&) = delete;
  ~Cursor() { abandon_consumer(); }

  struct Entry {
    uint64_t sequence;
    Message message;
  };
  // Nothing if none comes in time.
  std::optional<Entry> next(std::chrono::milliseconds patience);

 private:
  void make_consumer();
  void abandon_consumer();
  void pull();
  std::string reply_subject() const;
  void heed_status(const Message& status);
  void start_over(std::string_view reason);

  Stream stream_;
  uint64_t next_;
  std::optional<Outage> outage_;

  std::string consumer_;  // empty if there is none
  std::string inbox_;
  Subscription deliveries_;
  uint64_t delivered_ = 0;

  // The most that one request asks for.
  int64_t batch_ = 0;
  size_t batch_bytes_;

  uint64_t requests_ = 0;
  int64_t awaited_ = 0;  // of the messages that the last one asked for
  std::chrono::steady_clock::time_point last_heard_;
};

}  // namespace lola::nats

#pragma once

#include "nats/stream.h"

namespace lola::nats {

// Reads a stream in order from a given message. The place is kept here and not on the server, so a
// consumer that dies with its server, or loses a message, is simply made anew.
class Cursor {
 public:
  Cursor(Stream stream, uint64_t first) : stream_(std::move(stream)), next_(first) {}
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

  Stream stream_;

  uint64_t next_;

  std::string consumer_;  // empty if there is none
  std::string inbox_;
  Subscription deliveries_;
  uint64_t delivered_ = 0;
  int awaited_ = 0;  // of the messages asked for
  std::chrono::steady_clock::time_point last_heard_;
};

}  // namespace lola::nats

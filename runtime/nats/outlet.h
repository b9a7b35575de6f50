#pragma once

#include <deque>

#include "lola/archive.h"
#include "nats/lease.h"

namespace lola::nats {

// Publishes one partition's rows, or its alerts, each line once and in order. Every message says
// how many lines there are so far and is published on top of the one before, so a worker that
// evaluates some events a second time knows which lines to leave out, however long ago they were
// published.
class Outlet {
 public:
  Outlet(Stream stream, std::string subject, Lease& lease)
      : stream_(std::move(stream)), subject_(std::move(subject)), lease_(lease) {}

  // Finds out what has been published. Comes after any loading, and before the first line.
  void catch_up();

  void add(std::string_view line);
  void flush();
  Int lines() const { return lines_; }

  // Saving must follow a flush.
  void persist(Archive& archive) { published_ = std::max(published_, archive.number(lines_)); }

 private:
  Stream stream_;
  std::string subject_;
  Lease& lease_;
  std::string sender_ = unique_token();
  uint64_t attempts_ = 0;
  uint64_t last_sequence_ = 0;
  Int published_ = 0;
  Int lines_ = 0;
  std::string waiting_;
  std::deque<size_t> lengths_;  // of the lines that are waiting
};

}  // namespace lola::nats

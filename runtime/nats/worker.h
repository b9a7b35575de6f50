#pragma once

#include "nats/cursor.h"
#include "nats/message_decoder.h"
#include "nats/outlet.h"
#include "nats/partitioned_log.h"
#include "partition/key_table.h"

namespace lola::nats {

struct WorkerOptions {
  std::string monitor;  // its name among those that read the log
  OutputOptions output;
  Settings settings;
  std::chrono::duration<double> checkpoint_interval{10};
  bool drains = false;
  bool starts_at_oldest = false;
  bool skips_bad_input = false;
};

// Evaluates one partition of a log, on one thread.
class Worker final : private LineSink {
 public:
  Worker(const Program& program, const PartitionedLog& log, int partition,
         const WorkerOptions& options);

  // Until it is stopped or, if it drains, has caught up.
  void run();

  Int events() const { return events_; }
  Int alerts() const { return alerts_.lines(); }

 private:
  void take_partition();
  void restore(std::string_view checkpoint);
  uint64_t check_log();
  void work(uint64_t last);
  void evaluate(const Cursor::Entry& entry);
  void reject(Instant instant, const std::string& problem) const;
  void refetch(const KeyTable::Life& life, const KeyTable::Feed& feed);
  void persist(Archive& archive);
  void flush();
  void save();
  std::string place_of(Instant instant) const;

  void line(Instant instant, std::string_view row) override;
  void keyed_alert(Instant instant, const String& key, const String& message) override;

  const Program& program_;
  const PartitionedLog& log_;
  int partition_;
  const WorkerOptions& options_;
  Stream stream_;
  Context context_;
  MessageDecoder decoder_;
  KeyReader keys_;
  std::optional<KeyTable> table_;
  Lease lease_;
  Outlet rows_;
  Outlet alerts_;
  uint64_t next_message_ = 0;  // 0 until there is a checkpoint
  uint64_t saved_message_ = 0;
  Int events_ = 0;
};

}  // namespace lola::nats

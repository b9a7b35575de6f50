#pragma once

#include <deque>

#include "partition/key_table.h"
#include "partition/thread_pool.h"

namespace lola {

// A specification with `partition by`. The keys are shared out among threads; each batch of events
// is evaluated by all at once, and its lines are then merged as one thread would have given them.
// They go to the LineSink, and nothing goes to a Sink.
class PartitionedMonitor final : public Monitor {
 public:
  PartitionedMonitor(const Program& program, Context& context, const OutputOptions& options,
                     size_t jobs, LineSink& out);

  void consume(const void* events, size_t count, Sink& sink) override;
  void idle(Sink& /*sink*/) override {}
  void raise_alerts(Sink& /*sink*/) override { KeyTable::raise_alerts(tables_, out_); }
  void finish(Sink& /*sink*/) override { KeyTable::finish(tables_, out_); }
  void persist(Archive& archive) override;

 private:
  // Aligned, so that two threads never write to one cache line.
  struct alignas(128) Shard {
    Shard(const Program& program, Context& owner, const OutputOptions& options);

    Context context;
    KeyTable table;
    // Of the batch in hand.
    std::vector<uint32_t> events;
    Transcript lines;
    std::vector<size_t> ends;  // of the lines of each event that was evaluated
    std::exception_ptr failure;
  };

  const void* event(size_t index) const { return batch_ + index * event_size_; }
  void consume_in_parallel(size_t count);
  void evaluate(Shard& shard);
  void merge();

  size_t event_size_;
  uint64_t most_keys_;
  LineSink& out_;
  KeyReader key_reader_;
  std::deque<Shard> shards_;
  std::vector<KeyTable*> tables_;
  Instant instant_ = 0;  // of the event before the batch

  const char* batch_ = nullptr;
  std::vector<String> keys_;
  std::vector<uint32_t> owners_;
  ThreadPool threads_;
};

}  // namespace lola

#pragma once

#include <array>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "host/trace_input.h"

namespace lola {

// Hands out a reader's events in batches. While input is plentiful, a second thread decodes ahead.
// That thread never waits for input: when none is at hand it gives the reader back, so a live event
// goes from the read to its row on one thread, and a short trace starts no thread at all.
class ReadAhead {
 public:
  struct Events {
    const void* first;
    size_t count;                   // 0 at the end
    const TracePosition* position;  // after them
  };

  ReadAhead(TraceInput& reader, const EventType& type, Schema schema);
  ~ReadAhead();

  // The next events, which last until the next call; nothing if none has arrived.
  std::optional<Events> try_next();
  // After `try_next` has found nothing, waits until it is worth calling again.
  void wait() { reader_.wait(); }

 private:
  static constexpr size_t kBatchCount = 8;

  struct Batch {
    std::unique_ptr<void, void (*)(void*)> events{nullptr, nullptr};
    std::optional<size_t> count;
    TracePosition position;
    std::exception_ptr failure;

    bool has_events() const { return count.value_or(0) > 0; }
  };

  Batch& batch(uint64_t number) { return batches_[number % kBatchCount]; }
  void renew(Batch& batch) const;
  void fill(Batch& batch);
  Batch& next_from_worker();
  void start_worker();
  void work();

  TraceInput& reader_;
  EventType type_;
  size_t capacity_;
  bool shares_values_;  // with the monitor, under counts that are not atomic
  std::array<Batch, kBatchCount> batches_;
  bool may_use_worker_;
  bool is_using_worker_ = false;
  size_t streak_ = 0;  // batches read since input last ran dry

  std::mutex mutex_;
  std::condition_variable changed_;
  uint64_t filled_ = 0;  // batches, by the worker
  uint64_t taken_ = 0;   // batches, of which the last is still in use
  bool worker_has_reader_ = false;
  bool is_stopping_ = false;
  std::thread worker_;
};

}  // namespace lola

#include "host/read_ahead.h"

#include <pthread.h>
#include <sched.h>

#include <algorithm>
#include <system_error>

#include "core/shapes.h"

namespace lola {
namespace {

constexpr size_t kBatchBytes = size_t{1} << 18;
constexpr size_t kMostEventsInBatch = 8192;
constexpr size_t kBatchesBeforeWorker = 12;

bool is_shared_on_copy(const Shape& shape) {
  if (shape.collection != nullptr || shape.kind == Kind::Box) return true;
  return std::ranges::any_of(shape.variants, [](const Variant& variant) {
    return std::ranges::any_of(variant.fields,
                               [](const Field& f) { return is_shared_on_copy(*f.slot.shape); });
  });
}

// In a virtual machine, the kernel may otherwise let two threads that wake each other share a core
// while the next one idles.
void keep_off_this_core(std::thread& thread) {
  cpu_set_t cores;
  const int here = ::sched_getcpu();
  if (here < 0 || ::sched_getaffinity(0, sizeof cores, &cores) != 0) return;
  CPU_CLR(here, &cores);
  ::pthread_setaffinity_np(thread.native_handle(), sizeof cores, &cores);
}

}  // namespace

ReadAhead::ReadAhead(TraceInput& reader, const EventType& type, Schema schema)
    : reader_(reader),
      type_(type),
      capacity_(
          std::clamp<size_t>(kBatchBytes / std::max<size_t>(type.size, 1), 1, kMostEventsInBatch)),
      shares_values_(std::ranges::any_of(
          schema, [](const Input& input) { return is_shared_on_copy(*input.slot.shape); })),
      may_use_worker_(std::thread::hardware_concurrency() > 1) {
  renew(batch(0));
}

ReadAhead::~ReadAhead() {
  if (!worker_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  changed_.notify_one();
  worker_.join();
}

std::optional<ReadAhead::Events> ReadAhead::try_next() {
  if (may_use_worker_ && !is_using_worker_ && streak_ >= kBatchesBeforeWorker) start_worker();
  if (!is_using_worker_) fill(batch(0));
  const Batch& next = is_using_worker_ ? next_from_worker() : batch(0);
  if (next.failure) std::rethrow_exception(next.failure);
  streak_ = next.has_events() ? streak_ + 1 : 0;
  is_using_worker_ &= next.has_events();
  if (!next.count) return std::nullopt;
  return Events{next.events.get(), *next.count, &next.position};
}

void ReadAhead::renew(Batch& batch) const {
  if (batch.events != nullptr && !shares_values_) return;
  batch.events.reset();
  batch.events = {type_.create(capacity_), type_.destroy};
}

void ReadAhead::fill(Batch& batch) {
  batch.count.reset();
  try {
    batch.count = reader_.try_read({batch.events.get(), type_.size, capacity_});
    batch.position = reader_.position();
  } catch (...) {
    batch.failure = std::current_exception();
  }
}

ReadAhead::Batch& ReadAhead::next_from_worker() {
  if (taken_ > 0) renew(batch(taken_ - 1));
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [&] { return filled_ > taken_; });
  Batch& next = batch(taken_++);
  // Waking the worker for half the batches at once saves switching to it for each.
  if (filled_ - taken_ <= kBatchCount / 2) changed_.notify_one();
  return next;
}

void ReadAhead::start_worker() {
  try {
    if (!worker_.joinable()) worker_ = std::thread([this] { work(); });
  } catch (const std::system_error&) {
    may_use_worker_ = false;
    return;
  }
  keep_off_this_core(worker_);
  for (Batch& batch : batches_) renew(batch);
  const std::lock_guard lock(mutex_);
  filled_ = taken_ = 0;
  worker_has_reader_ = is_using_worker_ = true;
  changed_.notify_one();
}

void ReadAhead::work() {
  std::unique_lock lock(mutex_);
  for (;;) {
    changed_.wait(lock, [&] {
      return is_stopping_ || (worker_has_reader_ && filled_ - taken_ < kBatchCount - 1);
    });
    if (is_stopping_) return;
    Batch& next = batch(filled_);
    lock.unlock();
    fill(next);
    lock.lock();
    ++filled_;
    worker_has_reader_ = next.has_events();
    changed_.notify_one();
  }
}

}  // namespace lola

#include "partition/partitioned_monitor.h"

#include "lola/fault.h"

namespace lola {
namespace {

// Fewer events are not worth waking the threads for.
constexpr size_t kSmallestSharedBatch = 32;

size_t threads_for(const Program& program, size_t jobs) {
  return program.partition->is_reentrant ? jobs : 1;
}

}  // namespace

PartitionedMonitor::Shard::Shard(const Program& program, Context& owner,
                                 const OutputOptions& options)
    : context(owner.settings(), &owner), table(program, context, options) {}

PartitionedMonitor::PartitionedMonitor(const Program& program, Context& context,
                                       const OutputOptions& options, size_t jobs, LineSink& out)
    : event_size_(program.event.size),
      most_keys_(context.settings().max_instances),
      out_(out),
      key_reader_(program, context),
      threads_(threads_for(program, jobs), [this](size_t share) { evaluate(shards_[share]); }) {
  while (tables_.size() < threads_for(program, jobs)) {
    tables_.push_back(&shards_.emplace_back(program, context, options).table);
  }
}

void PartitionedMonitor::consume(const void* events, size_t count, Sink& /*sink*/) {
  batch_ = static_cast<const char*>(events);
  size_t alive = 0;
  for (const KeyTable* table : tables_) alive += table->size();
  // Only one thread can tell which event is the first to pass the limit.
  const bool is_clear_of_limit = alive + count <= most_keys_;
  if (tables_.size() > 1 && count >= kSmallestSharedBatch && is_clear_of_limit)
    return consume_in_parallel(count);
  for (size_t i = 0; i < count; ++i) {
    const String key = key_reader_.read(event(i), ++instant_);
    KeyTable& table = *tables_[tables_.size() > 1 ? KeyTable::table_for(key, tables_.size()) : 0];
    const size_t others = alive - table.size();
    table.feed(key, event(i), instant_, out_, others);
    alive = others + table.size();
  }
}

void PartitionedMonitor::consume_in_parallel(size_t count) {
  keys_.clear();
  owners_.clear();
  for (Shard& shard : shards_) shard.events.clear();
  std::exception_ptr keyless;
  try {
    for (uint32_t i = 0; i < count; ++i) {
      keys_.push_back(key_reader_.read(event(i), instant_ + 1 + i));
      owners_.push_back(KeyTable::table_for(keys_.back(), tables_.size()));
      shards_[owners_.back()].events.push_back(i);
    }
  } catch (const Fault&) {
    keyless = std::current_exception();
  }
  threads_.run();
  merge();
  if (keyless) std::rethrow_exception(keyless);
  instant_ += static_cast<Instant>(count);
}

void PartitionedMonitor::evaluate(Shard& shard) {
  shard.lines.clear();
  shard.ends.clear();
  try {
    for (const uint32_t i : shard.events) {
      shard.table.feed(keys_[i], event(i), instant_ + 1 + i, shard.lines);
      shard.ends.push_back(shard.lines.size());
    }
  } catch (...) {
    shard.failure = std::current_exception();
  }
}

void PartitionedMonitor::merge() {
  struct Place {
    size_t event = 0;
    size_t line = 0;
  };
  std::vector<Place> places(shards_.size());
  for (const uint32_t owner : owners_) {
    const Shard& shard = shards_[owner];
    Place& place = places[owner];
    const bool has_failed = place.event == shard.ends.size();
    const size_t end = has_failed ? shard.lines.size() : shard.ends[place.event++];
    while (place.line < end) shard.lines.pass_on(place.line++, out_);
    if (has_failed) std::rethrow_exception(shard.failure);
  }
}

void PartitionedMonitor::persist(Archive& archive) {
  archive.number(instant_);
  KeyTable::persist(tables_, archive);
}

}  // namespace lola

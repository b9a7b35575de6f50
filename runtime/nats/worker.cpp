#include "nats/worker.h"

#include <fmt/format.h>

#include "core/envelope.h"
#include "formats/json_writer.h"
#include "host/printer.h"
#include "lola/fault.h"

namespace lola::nats {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr std::string_view kMagic = "lola partition ";
// Lines are published once input pauses for the first, and at the latest after the second.
constexpr auto kPause = 2ms;
constexpr auto kLongestDelay = 100ms;
constexpr int kWorkPerPause = 20;

}  // namespace

Worker::Worker(const Program& program, const PartitionedLog& log, int partition,
               const WorkerOptions& options)
    : program_(program),
      log_(log),
      partition_(partition),
      options_(options),
      stream_(log.stream(partition)),
      context_(options.settings),
      decoder_(program, options.settings),
      keys_(program, context_),
      lease_(log.state_stream(options.monitor), log.subject("state", options.monitor, partition)),
      rows_(log.output_stream(options.monitor), log.subject("rows", options.monitor, partition),
            lease_),
      alerts_(log.output_stream(options.monitor), log.subject("alerts", options.monitor, partition),
              lease_) {}

void Worker::run() {
  take_partition();
  const uint64_t last = check_log();
  if (saved_message_ == 0) save();  // binds the name to this specification, before any row
  rows_.catch_up();
  alerts_.catch_up();
  work(options_.drains ? last : UINT64_MAX);
  if (next_message_ != saved_message_) save();
}

void Worker::take_partition() {
  const auto start_afresh = [this] {
    table_.emplace(program_, context_, options_.output, std::bind_front(&Worker::refetch, this));
  };
  start_afresh();
  try {
    lease_.take([&](std::string_view checkpoint) {
      start_afresh();
      restore(checkpoint);
    });
  } catch (const BadState& bad) {
    throw BadState(
        fmt::format("cannot use the state of {} in partition {}: {}; another --name starts afresh",
                    options_.monitor, partition_, bad.message));
  }
}

void Worker::restore(std::string_view checkpoint) {
  Envelope{kMagic, program_}.load(checkpoint, [&](Archive& archive) { persist(archive); });
  saved_message_ = next_message_;
}

void Worker::persist(Archive& archive) {
  archive.omits_history = true;
  archive.number(next_message_);
  rows_.persist(archive);
  alerts_.persist(archive);
  KeyTable* const table = &*table_;
  KeyTable::persist({&table, 1}, archive);
}

// Gives the sequence number of its last message.
uint64_t Worker::check_log() {
  const StreamInfo info = stream_.info();
  if (!info) throw Fault(fmt::format("the stream {} is gone", stream_.name()));
  const uint64_t oldest = std::max<uint64_t>(info->State.FirstSeq, 1);
  if (next_message_ == 0) next_message_ = options_.starts_at_oldest ? oldest : 1;
  if (next_message_ < oldest) {
    throw Fault(fmt::format("retention has removed messages {} to {} of {}{}", next_message_,
                            oldest - 1, stream_.name(),
                            saved_message_ == 0 ? "; --from-oldest starts after them" : ""));
  }
  if (next_message_ > info->State.LastSeq + 1) {
    throw Fault(fmt::format("{} is shorter than the part already read", stream_.name()));
  }
  return info->State.LastSeq;
}

void Worker::work(uint64_t last) {
  Cursor cursor(stream_, next_message_);
  const auto interval = std::chrono::duration_cast<Clock::duration>(options_.checkpoint_interval);
  Clock::time_point flush_due = Clock::now(), save_due = flush_due + interval;
  for (bool is_busy = false; next_message_ <= last && !Connection::is_stopping();) {
    const std::optional<Cursor::Entry> entry = cursor.next(is_busy ? kPause : kLongestDelay);
    is_busy = entry.has_value();
    if (entry) evaluate(*entry);
    const Clock::time_point now = Clock::now();
    if (!entry || now >= flush_due) {
      flush();
      flush_due = now + kLongestDelay;
    }
    if (now < save_due) continue;
    if (next_message_ != saved_message_) {
      save();
    } else {
      lease_.confirm();
      check_log();
    }
    save_due = Clock::now() + std::clamp<Clock::duration>(kWorkPerPause * (Clock::now() - now),
                                                          interval, 10 * interval);
  }
}

void Worker::evaluate(const Cursor::Entry& entry) try {
  if (entry.sequence != next_message_) {
    throw Fault(fmt::format("retention has removed messages {} to {} of {}", next_message_,
                            entry.sequence - 1, stream_.name()));
  }
  if (entry.message.subject() == log_.end_subject(partition_)) {
    KeyTable* const table = &*table_;
    KeyTable::finish({&table, 1}, *this);
  } else {
    const auto use = [&](const void* event, Instant instant) {
      const String key = keys_.read(event, instant);
      if (const std::string wanted = log_.subject_of(keys_.json());
          wanted != entry.message.subject()) {
        return reject(instant, fmt::format("the key {} belongs under {}, not {}", keys_.json(),
                                           wanted, entry.message.subject()));
      }
      ++events_;
      table_->feed(key, event, instant, *this);
    };
    decoder_.decode(entry.sequence, entry.message.data(), use,
                    std::bind_front(&Worker::reject, this));
  }
  ++next_message_;
} catch (Fault& fault) {
  if (fault.instant != 0)
    fault.message += fmt::format(" ({})", place_of(std::exchange(fault.instant, 0)));
  flush();
  throw;
} catch (const BadTrace&) {
  flush();
  throw;
}

void Worker::reject(Instant instant, const std::string& problem) const {
  const std::string message = fmt::format("{}: {}", place_of(instant), problem);
  if (!options_.skips_bad_input) throw BadTrace(message);
  print_warning(message);
}

// The log is the durable past: a checkpoint holds no history.
void Worker::refetch(const KeyTable::Life& life, const KeyTable::Feed& feed) {
  const auto fail = [&] {
    throw Fault(
        fmt::format("cannot recall the past of {}: retention has removed some of it from {}",
                    life.json.view(), stream_.name()));
  };
  MessageDecoder decoder(program_, options_.settings);
  KeyReader keys(program_, context_);
  Int count = 0;
  const auto use = [&](const void* event, Instant instant) {
    if (instant < life.first || instant > life.last || keys.read(event, instant) != life.key)
      return;
    // Only the last event gives lines that are not yet published, so a hole must show by then.
    ++count;
    if ((count == 1 && instant != life.first) || (instant == life.last && count != life.events))
      fail();
    feed(event, instant);
  };
  const std::string subject = log_.subject_of(life.json.view());
  for (uint64_t next = Place::of(life.first).message; count < life.events;) {
    const std::optional<StoredMessage> message = stream_.next_message(subject, next);
    if (!message || message->sequence > Place::of(life.last).message) fail();
    decoder.decode(message->sequence, message->data, use, [](Instant, const std::string&) {});
    next = message->sequence + 1;
  }
}

void Worker::flush() {
  alerts_.flush();
  rows_.flush();
}

void Worker::save() {
  flush();
  lease_.commit(Envelope{kMagic, program_}.save([&](Archive& archive) { persist(archive); }));
  saved_message_ = next_message_;
  decoder_.census().report(
      [&](const std::string& warning) { print_warning(stream_.name() + ": " + warning); });
}

std::string Worker::place_of(Instant instant) const {
  const Place place = Place::of(instant);
  return fmt::format("{}, message {}, line {}", stream_.name(), place.message, place.line);
}

void Worker::line(Instant /*instant*/, std::string_view row) { rows_.add(row); }

void Worker::keyed_alert(Instant instant, const String& key, const String& message) {
  const Place place = Place::of(instant);
  TextBuilder record;
  record << fmt::format(R"({{"sequence":{},"line":{},"key":{},"message":)", place.message,
                        place.line, key.view());
  write_json_string(record, message.view());
  alerts_.add((record << "}\n").view());
}

}  // namespace lola::nats

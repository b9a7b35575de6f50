#include "main/trace_input.h"

#include <utility>

#include "main/sequence.h"
#include "past/process.h"

namespace lola {
namespace {

// Reads one source after another, each with a format and a header of its own.
class JoinedReader : public EventReader {
 public:
  JoinedReader(const InputOptions& options, Schema schema, const Settings& settings)
      : options_(options), schema_(schema) {
    if (!options.sequence_field.empty()) {
      sequence_.emplace(options.sequence_field, schema, options_.reading);
      schema_ = sequence_->schema();
    }
    // The trace is opened first, so that what it gets while the past is read is not rotated away.
    trace_ = open_trace();
    if (!options.past_file.empty()) {
      start(open_file(options.past_file));
    } else if (!options.past_command.empty()) {
      start(open_command(options.past_command, settings));
    } else {
      start(std::move(trace_));
    }
  }

  std::optional<size_t> try_read(EventSpan events) override {
    for (;;) {
      const auto count =
          sequence_ ? sequence_->try_read(*reader_, events) : reader_->try_read(events);
      if (count != 0 || (trace_ == nullptr && !options_.follows)) return count;
      start(trace_ != nullptr ? std::move(trace_) : open_trace());
    }
  }

  void wait() override { reader_->wait(); }
  std::string position() const override { return reader_->position(); }

 private:
  std::unique_ptr<ByteSource> open_trace() const {
    if (options_.follows) return open_growing_file(options_.trace);
    return options_.trace == "-" ? open_standard_input() : open_file(options_.trace);
  }

  void start(std::unique_ptr<ByteSource> source) {
    reader_ = open_reader(std::move(source), schema_, options_.reading);
    if (sequence_) sequence_->allow_overlap();
  }

  InputOptions options_;
  std::optional<SequenceCheck> sequence_;
  Schema schema_;
  std::unique_ptr<ByteSource> trace_;  // until its turn comes
  std::unique_ptr<EventReader> reader_;
};

}  // namespace

std::unique_ptr<EventReader> open_input(const InputOptions& options, Schema schema,
                                        const Settings& settings) {
  return std::make_unique<JoinedReader>(options, schema, settings);
}

}  // namespace lola

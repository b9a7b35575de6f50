#include "compare_readers.h"

#include "formats/field_census.h"
#include "formats/reader.h"
#include "guess_inputs.h"
#include "lola/fault.h"
#include "lola/render.h"
#include "target.h"
#include "traces/record_decoder.h"
#include "traces/text_source.h"

namespace lola::fuzz {
namespace {

using testing::Event;
using testing::Inputs;

enum class Paths { Both, GeneralOnly };

// All that a reader tells of a trace, in order.
class Transcript {
 public:
  Transcript(std::string_view trace, const Inputs& inputs)
      : trace_(trace), inputs_(inputs), census_(inputs.schema()) {
    options_.skip = options_.warn = [this](const std::string& message) { add(message); };
    if (trace.size() % 8 == 0) options_.max_line_length = 64;
    options_.replaces_bad_text = trace.size() % 3 == 0;
    options_.census = &census_;
  }

  // With the detection of compression, encoding and format.
  std::string of_reader(size_t piece) && {
    const auto reader = open_reader(testing::source_of(trace_, piece), inputs_.schema(), options_);
    return record([&] {
      while (reader->read(&event_, sizeof event_, 1) > 0) add_event(reader->position());
    });
  }

  std::string of_decoder(const TraceFormat& format, Paths paths) && {
    TextWindow window(testing::source_of(trace_));
    while (!window.is_final()) window.extend();
    const auto decoder = format.decoder(window, inputs_.schema(), options_);
    return record([&] {
      while (step(*decoder, paths)) {
      }
    });
  }

 private:
  template <class Read>
  std::string record(Read read) {
    try {
      read();
    } catch (const BadTrace& bad) {
      add(bad.message);
    }
    census_.report(options_.warn);
    return std::move(text_);
  }

  // False at the end.
  bool step(RecordDecoder& decoder, Paths paths) {
    try {
      const bool is_usual =
          paths == Paths::Both && decoder.decode_usual({&event_, sizeof event_, 1}) > 0;
      if (!is_usual && !decoder.decode_any(&event_)) return false;
      add_event(decoder.position());
    } catch (const Mismatch& mismatch) {
      add(decoder.describe(mismatch));
    }
    return true;
  }

  void add_event(const std::string& position) {
    const std::string json = inputs_.describe(event_);
    require(printable(json) == json, "a row is UTF-8 without controls");
    add(position + ' ' + json);
  }

  void add(const std::string& line) { text_ += printable(line) + '\n'; }

  std::string trace_;
  const Inputs& inputs_;
  FieldCensus census_;
  ReadOptions options_;
  Event event_;  // reused, so that a value left over from an earlier line would show
  std::string text_;
};

void require_same(const std::string& one, const std::string& other, std::string_view property) {
  if (one != other) std::cerr << one << "--- against ---\n" << other;
  require(one == other, property);
}

}  // namespace

void compare_readers(std::string_view trace, const TraceFormat& format) {
  std::deque<std::string> names;
  const Inputs inputs = guess_inputs(trace, format, names);
  const auto transcript = [&] { return Transcript(trace, inputs); };
  require_same(transcript().of_decoder(format, Paths::Both),
               transcript().of_decoder(format, Paths::GeneralOnly), "the two paths agree");
  require_same(transcript().of_reader(SIZE_MAX), transcript().of_reader(1 + trace.size() % 7),
               "it does not matter how the bytes are split");
}

}  // namespace lola::fuzz

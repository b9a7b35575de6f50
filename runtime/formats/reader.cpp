#include "formats/reader.h"

#include <exception>
#include <filesystem>
#include <utility>

#include "core/utf8.h"
#include "formats/registry.h"
#include "lola/fault.h"
#include "text/strings.h"
#include "traces/filter.h"
#include "traces/mismatch.h"
#include "traces/record_decoder.h"

namespace lola {
namespace {

const TraceFormat* format_of_name(std::filesystem::path name) {
  const std::string last = lowercase(name.extension().native());
  if (last == ".gz" || last == ".zst") name = name.stem();
  return format_with_extension(name.extension().native());
}

// Null if it takes more text to tell; it never takes more than the first line.
const TraceFormat* detect_format(const TextWindow& window, const ReadOptions& options) {
  using enum TraceFormat::Likeness;
  constexpr size_t kLongestSample = 4096;
  const std::string_view text = window.text().substr(0, kLongestSample);
  const std::string_view sample =
      text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  const bool may_grow = !window.is_final() && text.size() < kLongestSample;

  const TraceFormat* likely = nullptr;
  for (const TraceFormat* format : trace_formats()) {
    const TraceFormat::Likeness likeness = format->recognise(sample, may_grow);
    if (likeness == Certain) return format;
    if (likeness == Unknown) return nullptr;
    if (likeness == Likely && likely == nullptr) likely = format;
  }
  if (may_grow && sample.find_first_of("\r\n") == sample.npos) return nullptr;
  for (const TraceFormat* format :
       {format_of_name(window.source().name()), likely, options.assumed_format}) {
    if (format != nullptr) return format;
  }
  return &default_trace_format();
}

class TextReader : public EventReader {
 public:
  TextReader(std::unique_ptr<ByteSource> source, Schema schema, const ReadOptions& options)
      : schema_(schema),
        options_(options),
        window_(transcoded(decompressed(std::move(source)), options.encoding), options.first_line) {
  }

  std::optional<size_t> try_read(EventSpan events) override {
    if (failure_) std::rethrow_exception(failure_);
    for (;; window_.extend()) {
      if (decoder_ == nullptr) choose_decoder();
      const size_t count = decoder_ != nullptr ? decode(events) : 0;
      if (count > 0 || window_.is_final()) return count;
      if (!window_.source().is_ready()) return std::nullopt;
    }
  }

  void wait() override { window_.extend(); }

  std::string position() const override {
    return decoder_ != nullptr ? decoder_->position() : window_.source().name();
  }

 private:
  void choose_decoder() {
    for (skip_blank_lines(); window_.text().starts_with(utf8::kByteOrderMark); skip_blank_lines()) {
      window_.consume(utf8::kByteOrderMark.size());
    }
    if (utf8::kByteOrderMark.starts_with(window_.text()) && !window_.is_final()) return;
    const TraceFormat* format =
        options_.format != nullptr ? options_.format : detect_format(window_, options_);
    if (format != nullptr) decoder_ = format->decoder(window_, schema_, options_);
  }

  void skip_blank_lines() {
    const std::string_view text = window_.text();
    const size_t last_break = text.substr(0, text.find_first_not_of(" \t\r\n")).rfind('\n');
    if (last_break != text.npos) window_.consume(last_break + 1);
  }

  size_t decode(EventSpan events) {
    size_t count = 0;
    try {
      for (;; ++count) {
        if (!options_.show_object)
          count += decoder_->decode_usual(events.subspan(count, events.capacity - count));
        if (count == events.capacity || !decode_next_good(events[count])) return count;
      }
    } catch (const BadTrace&) {
      if (count == 0) throw;
      failure_ = std::current_exception();
      return count;
    }
  }

  bool decode_next_good(void* event) {
    for (;;) {
      try {
        return decoder_->decode_any(event);
      } catch (const Mismatch& mismatch) {
        const std::string message = decoder_->describe(mismatch);
        if (!options_.skip) throw BadTrace(message);
        options_.skip(message);
      }
    }
  }

  Schema schema_;
  ReadOptions options_;
  TextWindow window_;
  std::unique_ptr<RecordDecoder> decoder_;
  std::exception_ptr failure_;  // held back until the events before it have been returned
};

}  // namespace

std::unique_ptr<EventReader> open_reader(std::unique_ptr<ByteSource> source, Schema schema,
                                         const ReadOptions& options) {
  return std::make_unique<TextReader>(std::move(source), schema, options);
}

}  // namespace lola

#include "io/event_reader.h"

#include <exception>
#include <filesystem>
#include <utility>

#include "io/filter.h"
#include "io/mismatch.h"
#include "io/record_decoder.h"
#include "io/text.h"
#include "lola/fault.h"

namespace lola {
namespace {

std::optional<Format> format_of_name(std::filesystem::path name) {
  const auto has = [&](std::string_view extension) {
    return equal_ignoring_case(name.extension().native(), extension);
  };
  if (has(".gz") || has(".zst")) name = name.stem();
  if (has(".json") || has(".jsonl") || has(".ndjson")) return Format::Json;
  if (has(".csv") || has(".tsv")) return Format::Csv;
  return std::nullopt;
}

// Nothing if it takes more text to tell; it never takes more than the first line.
std::optional<Format> detect_format(const TextWindow& window, const ReadOptions& options) {
  constexpr size_t kLongestSample = 4096;
  const std::string_view text = window.text().substr(0, kLongestSample);
  const std::string_view sample =
      text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
  if (sample.starts_with('{')) return Format::Json;
  const bool is_enough = window.is_final() || text.size() == kLongestSample;
  if (sample.empty() && !is_enough) return std::nullopt;

  if (sample.starts_with('[')) {
    const std::string_view inside = trimmed(sample.substr(1));
    if (inside.empty() && !is_enough) return std::nullopt;
    if (inside.empty() || inside[0] == '{' || inside[0] == ']') return Format::Json;
  }
  const size_t line_end = sample.find_first_of("\r\n");
  if (line_end == sample.npos && !is_enough) return std::nullopt;
  if (const auto named = format_of_name(window.source().name())) return named;
  const std::string_view line = sample.substr(0, line_end);
  const bool is_table = line.find_first_of(",;\t") != line.npos && !line.ends_with('}');
  return is_table ? Format::Csv : options.assumed_format.value_or(Format::Csv);
}

class TextReader : public EventReader {
 public:
  TextReader(std::unique_ptr<ByteSource> source, Schema schema, const ReadOptions& options)
      : schema_(schema),
        options_(options),
        window_(transcoded(decompressed(std::move(source)), options.encoding)) {}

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
    constexpr std::string_view kByteOrderMark = "\uFEFF";
    for (skip_blank_lines(); window_.text().starts_with(kByteOrderMark); skip_blank_lines()) {
      window_.consume(kByteOrderMark.size());
    }
    if (kByteOrderMark.starts_with(window_.text()) && !window_.is_final()) return;
    if (const auto format = options_.format ? options_.format : detect_format(window_, options_)) {
      decoder_ = (format == Format::Json ? json_records : csv_records)(window_, schema_, options_);
    }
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

// Finds the objects in JSON Lines, in a JSON array, or pretty-printed one after another.

#include <fmt/format.h>

#include <utility>

#include "core/utf8.h"
#include "formats/json_format.h"
#include "formats/json_mending.h"
#include "formats/json_parser.h"
#include "text/strings.h"
#include "traces/mismatch.h"
#include "traces/record_decoder.h"

namespace lola {
namespace {

// Measures an object by its brackets, resuming where it stopped as more of it arrives.
class ObjectMeasure {
 public:
  // The length of the object that starts padded text, or of what there is of one that was cut off.
  std::optional<size_t> resume(std::string_view text, bool is_in_array) {
    for (; scanned_ < text.size(); ++scanned_) {
      if (!is_escaped_) scanned_ = find_landmark(text.data() + scanned_) - text.data();
      if (scanned_ == text.size()) break;
      const char byte = text[scanned_];
      if (is_in_string_) {
        if (byte == '\n') return scanned_;
        is_in_string_ = byte != '"' || is_escaped_;
        is_escaped_ = byte == '\\' && !is_escaped_;
      } else if (byte == '"') {
        is_in_string_ = true;
      } else if (byte == '{' || byte == '[') {
        // An object at the margin is the next event, so a cut line does not swallow the rest.
        if (byte == '{' && !is_in_array && depth_ > 0 && text[scanned_ - 1] == '\n') {
          return scanned_;
        }
        ++depth_;
      } else if (byte == '}' || byte == ']') {
        if (depth_ == 1) return scanned_ + 1;
        --depth_;
      }
    }
    return std::nullopt;
  }

  bool has_begun() const { return scanned_ > 0; }

  // Goes on without the text that was scanned, and returns how much of it can be dropped.
  size_t forget() { return std::exchange(scanned_, 1) - 1; }

 private:
  static const char* find_landmark(const char* text) {
    return find_byte(text, [](Block b) {
      const Block lower = b | 0x20;  // turns brackets into braces
      return (b == '"') | (b == '\\') | (lower == '{') | (lower == '}') | (b == '\n') | (b == 0);
    });
  }

  size_t scanned_ = 0;
  size_t depth_ = 0;
  bool is_in_string_ = false;
  bool is_escaped_ = false;
};

class JsonRecords : public RecordDecoder {
 public:
  JsonRecords(TextWindow& window, Schema schema, const ReadOptions& options)
      : RecordDecoder(window, options),
        parser_(schema, Quotes::Single, options.replaces_bad_text, options.census) {}

  size_t decode_usual(EventSpan events) override {
    if (measure_.has_begun() || is_dropping_object_ || is_dropping_line_) return 0;
    return place_ == Place::Outside ? decode_lines(events) : decode_elements(events);
  }

  bool decode_any(void* event) override {
    if ((is_dropping_object_ && !drop_object()) || (is_dropping_line_ && !drop_line()))
      return false;
    for (;;) {
      skip_blanks();
      record_line_ = window_.line();
      const std::string_view text = window_.text();
      if (text.empty()) {
        if (!window_.is_final() || place_ == Place::Outside) return false;
        place_ = Place::Outside;
        throw Mismatch("the JSON is cut short: the array has no closing ]");
      }
      if (text[0] == '{' && place_ != Place::AfterElement) return decode_object(event);
      if (utf8::kByteOrderMark.starts_with(text) && !window_.is_final()) return false;
      if (text[0] == '[' && place_ == Place::Outside && !has_bare_objects_) {
        const std::string_view ahead = text.substr(1, kLookAhead);
        const std::string_view inside = trimmed(ahead);
        if (inside.empty() && may_grow(ahead)) return false;
        if (!inside.empty() && inside[0] != '{' && inside[0] != ']') return reject_line();
        place_ = Place::AtStart;
        window_.consume(1);
      } else if (text.starts_with(utf8::kByteOrderMark)) {
        window_.consume(utf8::kByteOrderMark.size());  // of a file that was appended to another
      } else if (const auto next = place_after(text[0])) {
        place_ = *next;
        window_.consume(1);
      } else {
        return place_ == Place::Outside || place_ == Place::AfterElement ? reject_line()
                                                                         : reject_element();
      }
    }
  }

 private:
  // Relative to an array of events.
  enum class Place { Outside, AtStart, AfterElement, AfterComma };

  // How far past blanks to look for what follows an object or a bracket.
  static constexpr size_t kLookAhead = 4096;

  bool may_grow(std::string_view ahead) const {
    return ahead.size() < kLookAhead && !window_.is_final();
  }

  size_t decode_lines(EventSpan events) {
    const char* const begin = window_.text().data();
    const char* next = begin;
    uint64_t line = window_.line();
    size_t count = 0;
    for (; count < events.capacity; ++count) {
      auto [end, line_breaks] = parser_.match(next, events[count]);
      if (end == nullptr || static_cast<size_t>(end - next) > options_.max_line_length) break;
      if (*end == '\r') ++end;
      if (*end != '\n') break;
      next = end + 1;
      record_line_ = line;
      line += line_breaks + 1;
    }
    window_.consume(next - begin, line - window_.line());
    return count;
  }

  size_t decode_elements(EventSpan events) {
    size_t count = 0;
    for (; count < events.capacity; ++count) {
      if (place_ == Place::AfterElement && window_.text().starts_with(',')) {
        window_.consume(1, 0);
        place_ = Place::AfterComma;
      }
      if (place_ == Place::AfterElement) break;
      skip_blanks();
      const char* const begin = window_.text().data();
      const auto [end, line_breaks] = parser_.match(begin, events[count]);
      if (end == nullptr || static_cast<size_t>(end - begin) > options_.max_line_length) break;
      record_line_ = window_.line();
      window_.consume(end - begin, line_breaks);
      place_ = Place::AfterElement;
    }
    return count;
  }

  void skip_blanks() {
    const char* const begin = window_.text().data();
    const char* end = begin;
    while (is_space(*end)) ++end;
    window_.consume(end - begin);
  }

  std::optional<Place> place_after(char byte) const {
    if (byte == ',' && place_ == Place::AfterElement) return Place::AfterComma;
    if (byte == ']' && (place_ == Place::AtStart || place_ == Place::AfterElement)) {
      return Place::Outside;
    }
    return std::nullopt;
  }

  bool decode_object(void* event) {
    const std::string_view text = window_.text();
    const std::optional<size_t> measured = measure_.resume(text, place_ != Place::Outside);
    const size_t length = measured.value_or(text.size());
    if (is_too_long(length)) {
      is_dropping_object_ = true;
      throw too_long();
    }
    if (!measured && !window_.is_final()) return false;

    size_t consumed = length;
    if (place_ == Place::Outside) {
      // An event counts only once it is known that no junk follows it on its line.
      const std::string_view rest = text.substr(length, kLookAhead);
      const size_t follower = rest.find_first_not_of(" \t");
      if (follower == rest.npos && may_grow(rest)) return false;
      if (follower != rest.npos && std::string_view("\r\n{").find(rest[follower]) == rest.npos) {
        return reject_line(length);
      }
      consumed += rest.starts_with("\r\n") ? 2 : rest.starts_with('\n') ? 1 : 0;
      has_bare_objects_ = true;
    } else {
      place_ = Place::AfterElement;
    }
    measure_ = {};
    window_.consume(consumed);
    const std::string_view object = trimmed(text.substr(0, length));
    note_extent(object);
    parser_.parse(object, event);
    if (options_.show_object) {
      options_.show_object(options_.replaces_bad_text ? MendedJson(object).text() : object);
    }
    return true;
  }

  // Drops an object that is too long to hold, as it arrives. False until its end has.
  bool drop_object() {
    const std::string_view text = window_.text();
    const std::optional<size_t> measured = measure_.resume(text, place_ != Place::Outside);
    if (!measured && !window_.is_final()) {
      window_.consume(measure_.forget());
      return false;
    }
    window_.consume(measured.value_or(text.size()));
    measure_ = {};
    is_dropping_object_ = false;
    if (place_ != Place::Outside) place_ = Place::AfterElement;
    return true;
  }

  // A whole array may be on one line, so a stray value in it must not take its line along.
  bool reject_element() {
    const std::string_view ahead = window_.text().substr(0, kLookAhead);
    if (!window_.has_line_end() && may_grow(ahead)) return false;
    const std::string padded = std::string(ahead).append(kPadding, '\0');
    const char* end = skip_value(padded.data());
    if (end == nullptr || end - padded.data() == kLookAhead) return reject_line();
    const std::string_view value(padded.data(), end);
    window_.consume(value.size());
    place_ = Place::AfterElement;
    throw Mismatch("a JSON object", excerpt(value));
  }

  // Refuses everything up to the end of the line that `start` is in, or asks for the rest of it.
  bool reject_line(size_t start = 0) {
    const std::string_view text = window_.text();
    const size_t end = window_.has_line_end(start)
                           ? std::min(text.find_first_of("\r\n", start), text.size())
                           : text.size();
    if (!window_.has_line_end(start) && !is_too_long(end)) return false;

    std::string_view expected =
        start > 0 ? "the end of the line after the object" : "a JSON object";
    if (place_ == Place::AfterElement) expected = "a comma or ] after the object";
    const Mismatch mismatch =
        is_too_long(end) ? too_long()
                         : Mismatch(expected, excerpt(trimmed(text.substr(start, end - start))));
    measure_ = {};
    window_.consume(start);
    is_dropping_line_ = true;
    if (place_ != Place::Outside) place_ = Place::AtStart;
    throw Mismatch(mismatch);
  }

  JsonParser parser_;
  ObjectMeasure measure_;
  Place place_ = Place::Outside;
  bool is_dropping_object_ = false;
  bool has_bare_objects_ = false;  // after which a bracket starts a bad line, not an array
};

}  // namespace

std::unique_ptr<RecordDecoder> json_records(TextWindow& window, Schema schema,
                                            const ReadOptions& options) {
  return std::make_unique<JsonRecords>(window, schema, options);
}

}  // namespace lola

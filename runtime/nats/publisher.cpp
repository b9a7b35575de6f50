#include "nats/publisher.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <unordered_map>

#include "core/shapes.h"
#include "formats/json_writer.h"
#include "host/input_warnings.h"
#include "host/trace_input.h"
#include "lola/compare.h"
#include "lola/fault.h"
#include "partition/key_reader.h"
#include "system/interrupt.h"

namespace lola::nats {
namespace {

// Order matters only within a key. So events are gathered into one message per subject, those all
// travel at once, and the next ones leave when all are stored: no retry can overtake.
class Window {
 public:
  explicit Window(const PartitionedLog& log) : log_(log), connection_(log.stream(0).connection()) {}

  void add(const std::string& subject, std::string_view line) {
    if (line.size() >= connection_.max_payload()) {
      throw BadTrace(
          fmt::format("an event of {} bytes is more than the server's max_payload", line.size()));
    }
    if (bytes_ > kMostBytes ||
        draft_for(subject).data.size() + line.size() >= connection_.max_payload())
      flush();
    draft_for(subject).data.append(line).push_back('\n');
    bytes_ += line.size();
  }

  void mark(const std::string& subject) { draft_for(subject); }

  void flush() {
    indices_.clear();
    bytes_ = 0;
    const std::vector<Draft> drafts = std::exchange(drafts_, {});
    const std::vector<bool> is_stored = publish_hopefully(connection_, drafts);
    for (size_t i = 0; i < drafts.size(); ++i) {
      if (!is_stored[i]) log_.stream_of(drafts[i].subject).publish_again(drafts[i]);
    }
  }

 private:
  static constexpr size_t kMostBytes = size_t{8} << 20;

  Draft& draft_for(const std::string& subject) {
    const auto [entry, is_new] = indices_.try_emplace(subject, drafts_.size());
    if (is_new) drafts_.push_back({subject, "", fmt::format("{}-{}", sender_, ++messages_)});
    return drafts_[entry->second];
  }

  const PartitionedLog& log_;
  Connection& connection_;
  std::string sender_ = unique_token();
  uint64_t messages_ = 0;
  std::vector<Draft> drafts_;
  std::unordered_map<std::string, size_t> indices_;
  size_t bytes_ = 0;
};

// As a row would show it, except that a NaN is told from Nothing.
void write_input(TextBuilder& out, const Shape& shape, const void* value) {
  if (shape.kind == Kind::Double && is_nan(*static_cast<const double*>(value))) {
    out << "\"NaN\"";
  } else if (shape.kind == Kind::Maybe && tag_of(shape, value) == kJust) {
    write_input(out, *just_slot(shape).shape, at(value, just_slot(shape).offset));
  } else if (is_record(shape)) {
    char separator = '{';
    for (const Field& field : shape.variants[0].fields) {
      write_json_string(out << std::exchange(separator, ','), field.name);
      write_input(out << ':', *field.slot.shape, at(value, field.slot.offset));
    }
    out << '}';
  } else {
    write_json(out, shape, value);
  }
}

// The inputs as they were read, and every other cell as a string, or null if it is empty.
void write_row(TextBuilder& out, Schema schema, const void* event,
               std::span<const std::string> names, std::span<const std::string_view> cells) {
  std::set<std::string_view> written;
  const auto begin_field = [&](std::string_view name) {
    if (!written.insert(name).second) return false;
    write_json_string(out << (written.size() == 1 ? '{' : ','), name);
    out << ':';
    return true;
  };
  for (const Input& input : schema) {
    if (is_absent(input, event) || !begin_field(input.path)) continue;
    write_input(out, *input.slot.shape, at(event, input.slot.offset));
  }
  for (size_t i = 0; i < std::min(names.size(), cells.size()); ++i) {
    if (!begin_field(names[i])) continue;
    cells[i].empty() ? static_cast<void>(out << "null") : write_json_string(out, cells[i]);
  }
  out << '}';
}

}  // namespace

Int publish(const Program& program, const PartitionedLog& log, Options options, bool marks_end) {
  const std::unique_ptr<void, void (*)(void*)> event(program.event.create(1),
                                                     program.event.destroy);
  TextBuilder line;
  options.input.reading.show_object = [&](std::string_view json) {
    line.truncate(0);
    line.commit(std::ranges::replace_copy(json, line.room(json.size()), '\n', ' ').out);
  };
  options.input.reading.show_row = [&](auto names, auto cells) {
    line.truncate(0);
    write_row(line, program.inputs, event.get(), names, cells);
  };

  InputWarnings warnings(options.input, program.inputs);
  Context context(options.settings);
  KeyReader keys(program, context);
  TraceInput input(options, program);
  Window window(log);
  Int count = 0;
  try {
    for (std::optional<size_t> read;
         (read = input.try_read({event.get(), program.event.size, 1})) != 0;) {
      if (read) {
        keys.read(event.get(), ++count);
        window.add(log.subject_of(keys.json()), line.view());
        throw_if_interrupted();
      } else {
        window.flush();
        const WhileWaiting chore([&] { warnings.remind(); });
        input.wait();
      }
    }
  } catch (const std::exception&) {
    window.flush();
    static_cast<void>(warnings.conclude(count > 0));
    throw;
  }
  window.flush();
  if (!warnings.conclude(count > 0)) throw BadTrace(InputWarnings::kOnlyBadLines);
  for (int partition = 0; marks_end && partition < log.partitions(); ++partition) {
    window.mark(log.end_subject(partition));
  }
  window.flush();
  return count;
}

}  // namespace lola::nats

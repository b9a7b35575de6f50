#include "host/find_event.h"

#include "flags/options.h"
#include "host/trace_input.h"
#include "lola/fault.h"
#include "traces/filter.h"
#include "traces/text_window.h"

namespace lola {
namespace {

std::optional<std::string> position_of(const Program& program, Options options, Instant instant) {
  const auto ignore = [](const std::string&) {};
  options.input.reading.warn = ignore;
  if (options.input.skips_bad_input) options.input.reading.skip = ignore;
  TraceInput input(options, program.inputs);
  const std::unique_ptr<void, void (*)(void*)> event(program.event.create(1),
                                                     program.event.destroy);
  for (Instant count = 0; count < instant; ++count) {
    if (input.try_read({event.get(), program.event.size, 1}) != 1) return std::nullopt;
  }
  return input.place();
}

std::string line_of(const InputOptions& input, uint64_t number) {
  TextWindow window(transcoded(decompressed(open_file(input.trace)), input.reading.encoding));
  for (;;) {
    const size_t end = window.text().find('\n');
    if (end == std::string_view::npos && !window.is_final()) {
      window.extend();
    } else if (end == std::string_view::npos || window.line() == number) {
      return std::string(window.text().substr(0, window.text().find_first_of("\r\n")));
    } else {
      window.consume(end + 1, 1);
    }
  }
}

}  // namespace

std::optional<TraceLine> find_event(const Program& program, const std::string& trace,
                                    std::vector<std::string> flags, Instant instant) try {
  flags.insert(flags.begin(), {"monitor", "--file=" + trace});
  const auto parsed = parse_options(program, std::move(flags));
  const auto* options = std::get_if<Options>(&parsed);
  if (options == nullptr) return std::nullopt;
  const InputOptions& input = options->input;
  if (input.follows || !input.past_file.empty() || !input.past_command.empty()) return std::nullopt;

  const std::optional<std::string> position = position_of(program, *options, instant);
  if (!position) return std::nullopt;
  return TraceLine{*position,
                   line_of(input, std::stoull(position->substr(position->rfind(':') + 1)))};
} catch (const BadTrace&) {
  return std::nullopt;
}

}  // namespace lola

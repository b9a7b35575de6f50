#include "explain/inquiry.h"

#include <filesystem>
#include <iostream>

#include "driver/commands.h"
#include "lola/render.h"

namespace lolac::explain {

Inquiry::Inquiry(driver::ScheduledProgram& lowered, const Sources& sources,
                 const ir::Phrases& phrases, const lola::TraceFlags& trace, lola::Settings settings,
                 Int kept_events)
    : sources_(sources),
      setup_(lowered.program, lowered.schedule, sources, std::move(settings), kept_events),
      wording_(lowered.program, sources, phrases),
      cursor_(std::in_place, trace, setup_.world.schema(lowered.program.main),
              lowered.program.format),
      run_(setup_, lowered.program.main, {}, [this] { return next_event(); }) {}

bool Inquiry::advance() try {
  alerts_.clear();
  if (!run_.advance()) return false;
  for (const ir::StreamId trigger : run_.machine().triggers) {
    if (run_.known_value(trigger, now())->as<Record>().tag == 0) continue;
    alerts_.push_back(trigger);
    cursor_->count_alert();
  }
  return true;
} catch (const lola::Fault& fault) {
  fault_ = fault;
  return false;
} catch (const lola::BadTrace& bad) {
  bad_line_ = lola::printable(bad.message);
  return false;
}

recording::SharedEvent Inquiry::next_event() {
  Record record = setup_.blank_event();
  const auto place = cursor_ ? cursor_->next(&record) : std::nullopt;
  if (!place) return nullptr;
  if (origin_.source.view() != place->file) origin_.source = String(place->file);
  origin_.line = static_cast<Int>(place->line);
  ++origin_.number;
  return std::make_shared<recording::Event>(recording::Event{std::move(record), origin_});
}

int inquire(const driver::SpecOptions& spec, const lola::TraceFlags& trace, Int kept_events,
            const std::function<int(Inquiry&)>& work) try {
  driver::Compilation compilation;
  ir::Phrases phrases;
  std::optional<driver::ScheduledProgram> lowered =
      driver::lower_to_interpret(spec, compilation, &phrases);
  if (!lowered ||
      driver::refuse_partition(lowered->program, "this command", compilation.diagnostics)) {
    return compilation.conclude();
  }

  driver::add_own_folder_to_path();
  lola::Settings settings = trace.settings();
  settings.program_directory = std::filesystem::absolute(spec.path).parent_path();
  Inquiry inquiry(*lowered, compilation.sources, phrases, trace, std::move(settings), kept_events);
  return work(inquiry);
} catch (const lola::BadTrace& bad) {
  std::cerr << lola::printable(bad.message) << '\n';
  return kBadInput;
}

int refuse(std::string_view reason) {
  std::cerr << "lolac: error: " << lola::printable(reason) << '\n';
  return kBadInput;
}

}  // namespace lolac::explain

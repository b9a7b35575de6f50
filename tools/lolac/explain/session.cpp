#include "explain/session.h"

#include <filesystem>
#include <iostream>

#include "driver/commands.h"
#include "lola/render.h"

namespace lolac::explain {

Session::Session(driver::ScheduledProgram& lowered, const Sources& sources,
                 const ir::Phrases& phrases, const lola::TraceFlags& trace, lola::Settings settings,
                 Int kept_events)
    : sources_(sources),
      world_(lowered.program, lowered.schedule, sources, interpret::World::Origins::Tracked),
      context_(std::move(settings)),
      wording_(lowered.program, sources, phrases),
      cursor_(std::in_place, trace, world_.plan(lowered.program.main).schema,
              lowered.program.format),
      recording_(outermost(world_, context_, lowered.program.main), kept_events,
                 [this] { return step(); }),
      machine_(recording_.setup()) {
  machine_.trace.observer = std::make_unique<recording::Recorder>(recording_);
}

bool Session::advance() {
  alerts_.clear();
  const auto& trace = machine_.trace;
  while (std::min(trace.rows(), trace.settled()) <= now_ && step()) {
  }
  if (trace.rows() <= now_) {
    reached_ = ahead_;
    return false;
  }
  recording_.move_on_to(++now_);
  for (const ir::StreamId trigger : recording_.machine().triggers) {
    if (recording_.known_value(trigger, now_)->as<Record>().tag == 0) continue;
    alerts_.push_back(trigger);
    cursor_->count_alert();
  }
  return true;
}

// Has the machine decide a row, or gives it an event. False if it can do neither. After a bad line
// it decides what it can without more, as a monitor does.
bool Session::step() try {
  if (ahead_.fault) return false;
  interpret::Machine::Row row;
  const bool is_cut_short = ahead_.bad_line || !cursor_;
  if (machine_.trace.advance(machine_, context_, interpret::Machine::Arguments{}, row,
                             is_cut_short))
    return true;
  if (is_cut_short || machine_.trace.has_ended()) return false;
  read_event();
  return true;
} catch (const lola::Fault& fault) {
  ahead_ = {.fault = fault};
  return false;
}

void Session::read_event() try {
  Record record = world_.blank_record();
  const auto place = cursor_->next(&record);
  if (!place) return machine_.trace.finish();
  if (origin_.source.view() != place->file) origin_.source = String(place->file);
  origin_.line = static_cast<Int>(place->line);
  ++origin_.number;
  machine_.trace.push({std::move(record), std::make_shared<recording::Origin>(origin_)});
} catch (const lola::BadTrace& bad) {
  ahead_.bad_line = lola::printable(bad.message);
}

int with_session(const driver::SpecOptions& spec, const lola::TraceFlags& trace, Int kept_events,
                 const std::function<int(Session&)>& work) try {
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
  Session session(*lowered, compilation.sources, phrases, trace, std::move(settings), kept_events);
  return work(session);
} catch (const lola::BadTrace& bad) {
  std::cerr << lola::printable(bad.message) << '\n';
  return kBadInput;
}

int refuse(std::string_view reason) {
  std::cerr << "lolac: error: " << lola::printable(reason) << '\n';
  return kBadInput;
}

}  // namespace lolac::explain

#include <fmt/format.h>

#include <filesystem>
#include <fstream>

#include "core/deep_stack.h"
#include "flags/options.h"
#include "host/failure.h"
#include "host/input_warnings.h"
#include "host/printer.h"
#include "host/progress.h"
#include "host/read_ahead.h"
#include "lola/fault.h"
#include "lola/program.h"
#include "lola/render.h"
#include "lola/run_main.h"
#include "partition/partitioned_monitor.h"
#include "state/checkpoints.h"
#include "system/hangup.h"
#include "system/interrupt.h"

namespace lola {
namespace {

// Not from getrusage, which counts the process that started this one too.
double peak_kibibytes() {
  std::ifstream status("/proc/self/status");
  std::string word;
  while (status >> word && word != "VmHWM:") {
  }
  double peak = 0;
  status >> peak;
  return peak;
}

// Takes a monitor through its input.
class EventLoop {
 public:
  EventLoop(const Program& program, Options options)
      : program_(program),
        options_(std::move(options)),
        context_(options_.settings),
        printer_(options_.output),
        warnings_(options_.input, program.inputs) {}

  ExitStatus execute() {
    attempt([&] { monitor_trace(); });
    attempt([&] { printer_.finish(); });
    for (const std::string& complaint : complaints_) print_message(printable(complaint));
    if (!warnings_.conclude(resumes_file_ || event_count_ > 0) && complaints_.empty()) {
      print_message(InputWarnings::kOnlyBadLines);
      status_ = kBadInput;
    }
    if (options_.prints_stats) print_stats();
    return std::max(status_, printer_.alert_count() > 0 ? kAlerts : kNoAlerts);
  }

  // The signal that cut the trace short, or 0. A followed file has no other end.
  int fatal_signal() const { return options_.input.follows ? 0 : signal_; }

 private:
  static constexpr std::chrono::milliseconds kLongPause{250};

  void monitor_trace() {
    monitor_ = program_.partition
                   ? std::make_unique<PartitionedMonitor>(program_, context_, options_.output,
                                                          options_.jobs, printer_)
                   : program_.start(context_);
    if (!options_.state.directory.empty()) {
      checkpoints_.emplace(options_.state, program_,
                           Checkpoints::Parts{printer_, context_, *monitor_});
    }
    const auto restored = checkpoints_ ? checkpoints_->restore() : std::nullopt;
    const std::unique_ptr<Progress> progress = Progress::on_terminal(options_.input.trace);
    options_.input.progress = progress.get();
    TraceInput input(options_, program_, restored.value_or(TracePosition()));
    resumes_file_ = input.position().part.events > 0 || input.position().sequence.has_value();
    printer_.open(input.is_live());
    if (checkpoints_) checkpoints_->start(input.position());

    const bool has_ended =
        consume(input, printer_.may_print_to_terminal() ? nullptr : progress.get());
    if (!has_ended) {
      monitor_->idle(printer_);
      raise_alerts();
    }
    // Saved before it is finished, the monitor can go on if the trace grows.
    if (checkpoints_ && status_ != kFault) {
      cancel_forced_stop();
      checkpoints_->conclude(has_ended);
    }
    if (has_ended) monitor_->finish(printer_);
  }

  // False if the trace is cut short.
  bool consume(TraceInput& source, Progress* progress) {
    ReadAhead input(source, program_.event, program_.inputs);
    while (const auto events = next_events(input, source)) {
      if (events->count == 0) return true;
      reopen_if_asked();
      event_count_ += events->count;
      monitor_->consume(events->first, events->count, printer_);
      printer_.flush_alerts();
      if (progress != nullptr) progress->update(event_count_, printer_.alert_count());
      if (checkpoints_) checkpoints_->advance(*events->position);
    }
    return false;
  }

  void raise_alerts() {
    monitor_->raise_alerts(printer_);
    printer_.flush_alerts();
    waited_ = {};
  }

  void reopen_if_asked() {
    if (!take_hangup()) return;
    if (!checkpoints_) return printer_.reopen();
    checkpoints_->replace_outputs([this] { printer_.reopen(); });
  }

  void wait_for(ReadAhead& input, const TraceInput& source) {
    if (checkpoints_) checkpoints_->rest_at(source.position());
    const WhileWaiting chore([this] {
      if (program_.partition) raise_alerts();
      reopen_if_asked();
      if (checkpoints_) checkpoints_->take_if_overdue();
      warnings_.remind();
    });
    warnings_.remind();
    const auto start = std::chrono::steady_clock::now();
    input.wait();
    waited_ += std::chrono::steady_clock::now() - start;
  }

  // Nothing if the input has failed or been interrupted, which leaves the monitor sound.
  std::optional<ReadAhead::Events> next_events(ReadAhead& input, const TraceInput& source) {
    std::optional<ReadAhead::Events> events;
    const auto look = [&] {
      throw_if_interrupted();
      events = input.try_next();
    };
    while (attempt(look) && !events) {
      monitor_->idle(printer_);
      // Raising them early reorders the alerts of different keys, so a busy pipe is no reason to.
      if (!program_.partition || waited_ >= kLongPause) raise_alerts();
      printer_.flush();
      if (!attempt([&] { wait_for(input, source); })) break;
    }
    return events;
  }

  // Does `work`, and records why if it does not get to its end.
  template <class Work>
  bool attempt(Work work) {
    try {
      work();
      return true;
    } catch (const OutputClosed&) {
      return false;
    } catch (const Interrupted& interrupted) {
      signal_ = interrupted.signal;
    } catch (const std::exception&) {
      Failure failure = Failure::current();
      status_ = std::max(status_, failure.status);
      complaints_.push_back(std::move(failure.message));
    }
    return false;
  }

  void print_stats() const {
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start_time_;

    print_message(fmt::format(
        "events: {}, alerts: {}, seconds: {:.3f}, events/s: {:.0f}, peak memory: {:.1f} MiB",
        event_count_, printer_.alert_count(), elapsed.count(),
        static_cast<double>(event_count_) / elapsed.count(), peak_kibibytes() / 1024));
  }

  const Program& program_;
  Options options_;
  Context context_;
  Printer printer_;
  InputWarnings warnings_;
  std::unique_ptr<Monitor> monitor_;  // outlives the run, as it owns the row that --last prints
  std::optional<Checkpoints> checkpoints_;

  std::chrono::steady_clock::time_point start_time_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::duration waited_{};  // for input, since alerts were last raised
  uint64_t event_count_ = 0;
  bool resumes_file_ = false;  // after events of an earlier run
  ExitStatus status_ = kNoAlerts;
  int signal_ = 0;
  std::vector<std::string> complaints_;  // printed after the rows
};

std::string executable_directory() {
  std::error_code ignored;
  return std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
}

bool is_regular_file(const std::string& trace) {
  std::error_code absent;
  return std::filesystem::is_regular_file(trace == "-" ? "/dev/stdin" : trace, absent);
}

int run(const Program& program, Options options) {
  ExitStatus status = kNoAlerts;
  int signal = 0;
  {
    const SignalGuard guard;
    // Otherwise a hangup means that the terminal has gone, and ends the monitor as usual.
    const std::string& alerts = options.output.alerts_file;
    std::optional<HangupGuard> hangups;
    const bool has_files = !options.output.file.empty() || (!alerts.empty() && alerts != "-");
    if (options.input.follows || (has_files && !is_regular_file(options.input.trace)))
      hangups.emplace();
    EventLoop loop(program, std::move(options));
    status = loop.execute();
    signal = loop.fatal_signal();
  }
  // Now that all is cleaned up, die of it, so that a shell knows that the trace was not finished.
  if (signal != 0) std::raise(signal);
  return status;
}

}  // namespace

int run_main(const Program& program, int argc, const char* const* argv,
             std::optional<std::string> program_directory) {
  auto parsed = parse_options(program, {argv, argv + argc});
  if (const auto* status = std::get_if<ExitStatus>(&parsed)) return *status;
  Options& options = std::get<Options>(parsed);
  options.settings.warn = print_warning;
  options.settings.program_directory =
      program_directory ? std::move(*program_directory) : executable_directory();

  try {
    return with_deep_stack([&] { return run(program, std::move(options)); });
  } catch (const std::bad_alloc&) {
    print_message("fault: out of memory");
    return kFault;
  }
}

}  // namespace lola

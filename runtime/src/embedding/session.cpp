#include <stdexcept>

#include "lola/embedded.h"
#include "state/envelope.h"

namespace lola {
namespace {

// Unlike a checkpoint's, since that also holds a place in a trace and in the outputs.
constexpr std::string_view kMagic = "lola embedded state ";

}  // namespace

// One trace, from its first event.
class Session::Run final : private Sink {
 public:
  Run(const Program& program, const Settings& settings)
      : context_(settings),
        monitor_(program.start(context_)),
        event_(program.event.create(1), program.event.destroy) {}

  void push(const void* input, Convert read_input, Listener& listener) {
    require_ready();
    read_input(input, event_.get());
    ++events_;
    work(listener, Phase::Ready, [&] { monitor_->consume(event_.get(), 1, *this); });
  }

  void flush(Listener& listener) {
    require_ready();
    work(listener, Phase::Ready, [&] { monitor_->idle(*this); });
  }

  void finish(Listener& listener) {
    require_ready();
    work(listener, Phase::Finished, [&] { monitor_->finish(*this); });
  }

  void persist(Archive& archive) {
    require_ready();
    archive.number(events_);
    archive.number(rows_);
    context_.persist(archive);
    monitor_->persist(archive);
  }

  void require_at_rest() const {
    if (phase_ == Phase::Working) throw std::logic_error("a monitor was used by its own callback");
  }

  Instant events() const { return events_; }

 private:
  enum class Phase { Ready, Working, Finished, Failed };

  void require_ready() const {
    if (phase_ == Phase::Ready) return;
    require_at_rest();
    throw std::logic_error(phase_ == Phase::Finished
                               ? "the monitor has finished; reset or restore it"
                               : "an exception has stopped the monitor; reset or restore it");
  }

  template <class Work>
  void work(Listener& listener, Phase after, Work work) {
    listener_ = &listener;
    phase_ = Phase::Working;
    try {
      work();
    } catch (...) {
      phase_ = Phase::Failed;
      throw;
    }
    phase_ = after;
  }

  void row(const void* row) override { listener_->row(++rows_, last_row_ = row, false); }
  void repeat_row() override { listener_->row(++rows_, last_row_, true); }
  void alert(Instant instant, const String& message) override {
    listener_->alert(instant, message.view());
  }

  Context context_;
  std::unique_ptr<Monitor> monitor_;
  std::unique_ptr<void, void (*)(void*)> event_;
  Phase phase_ = Phase::Ready;
  Listener* listener_ = nullptr;  // while working
  const void* last_row_ = nullptr;
  Instant events_ = 0;
  Instant rows_ = 0;
};

Session::Session(std::unique_ptr<const Program> program, Convert read_input, Settings settings)
    : program_(std::move(program)), read_input_(read_input), settings_(std::move(settings)) {
  settings_.keeps_history = false;  // so that it goes into the saved bytes
  run_ = std::make_unique<Run>(*program_, settings_);
}

Session::Session(Session&& other) noexcept = default;
Session& Session::operator=(Session&& other) noexcept = default;
Session::~Session() = default;

void Session::push(const void* input, Listener& listener) {
  run_->push(input, read_input_, listener);
}

void Session::flush(Listener& listener) { run_->flush(listener); }

void Session::finish(Listener& listener) { run_->finish(listener); }

Instant Session::events() const { return run_->events(); }

void Session::reset() {
  run_->require_at_rest();
  run_ = std::make_unique<Run>(*program_, settings_);
}

std::string Session::save() {
  std::string content;
  Archive archive = Archive::saving_to(content);
  run_->persist(archive);
  const Envelope envelope{kMagic, program_->fingerprint};
  return envelope.head() + content + envelope.tail(content);
}

void Session::restore(std::string_view saved) {
  run_->require_at_rest();
  const auto refusal = [](const std::string& reason) {
    return BadState("cannot use this state: " + reason);
  };
  auto restored = std::make_unique<Run>(*program_, settings_);
  try {
    Archive archive = Archive::loading_from(Envelope{kMagic, program_->fingerprint}.open(saved));
    restored->persist(archive);
    if (!archive.is_exhausted()) throw BadState("it is damaged: the checkpoint is too long");
  } catch (const BadState& bad) {
    throw refusal(bad.message);
  } catch (const Fault& fault) {
    throw refusal(fault.message);
  }
  run_ = std::move(restored);
}

}  // namespace lola

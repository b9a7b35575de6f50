#include <stdexcept>

#include "core/envelope.h"
#include "lola/embedded.h"

namespace lola {
namespace {

// Unlike a checkpoint's, since that also holds a place in a trace and in the outputs.
constexpr std::string_view kMagic = "lola embedded state ";

}  // namespace

// One trace, from its first event.
class Session::State final : private Sink {
 public:
  State(const Program& program, const Settings& settings)
      : program_(program),
        context_(settings),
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
    work(listener, Phase::Ready, [&] {
      monitor_->idle(*this);
      monitor_->raise_alerts(*this);
    });
  }

  void finish(Listener& listener) {
    require_ready();
    work(listener, Phase::Finished, [&] { monitor_->finish(*this); });
  }

  void persist(Archive& archive) {
    require_ready();
    archive.number(events_);
    archive.number(rows_);
    if (program_.persist_history != nullptr) {
      program_.persist_history(context_, archive);
    } else {
      archive.exchange(0);
    }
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

  const Program& program_;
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
  state_ = std::make_unique<State>(*program_, settings_);
}

Session::Session(Session&& other) noexcept = default;
Session& Session::operator=(Session&& other) noexcept = default;
Session::~Session() = default;

void Session::push(const void* input, Listener& listener) {
  state_->push(input, read_input_, listener);
}

void Session::flush(Listener& listener) { state_->flush(listener); }

void Session::finish(Listener& listener) { state_->finish(listener); }

Instant Session::events() const { return state_->events(); }

void Session::reset() {
  state_->require_at_rest();
  state_ = std::make_unique<State>(*program_, settings_);
}

std::string Session::save() {
  return Envelope{kMagic, *program_}.save([&](Archive& archive) { state_->persist(archive); });
}

void Session::restore(std::string_view saved) {
  state_->require_at_rest();
  auto restored = std::make_unique<State>(*program_, settings_);
  try {
    Envelope{kMagic, *program_}.load(saved, [&](Archive& archive) { restored->persist(archive); });
  } catch (const BadState& bad) {
    throw BadState("cannot use this state: " + bad.message);
  }
  state_ = std::move(restored);
}

}  // namespace lola

#pragma once

// A monitor inside another program. `lolac --library` derives one from Embedded.

#include <functional>
#include <memory>
#include <string>
#include <string_view>

// This is compiled with the user's warnings.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"
#include "lola/fault.h"
#include "lola/program.h"
#pragma GCC diagnostic pop

namespace lola {

// All of an embedded monitor that does not depend on its types.
class Session {
 public:
  using Convert = void (*)(const void* from, void* to);

  class Listener {
   public:
    // `is_repeat` says that the values are those of the row before.
    virtual void row(Instant instant, const void* row, bool is_repeat) = 0;
    virtual void alert(Instant instant, std::string_view message) = 0;

   protected:
    ~Listener() = default;
  };

  Session(std::unique_ptr<const Program> program, Convert read_input, Settings settings);
  Session(Session&& other) noexcept;
  Session& operator=(Session&& other) noexcept;
  ~Session();

  void push(const void* input, Listener& listener);
  void flush(Listener& listener);
  void finish(Listener& listener);
  void reset();
  std::string save();
  void restore(std::string_view saved);
  Instant events() const;

 private:
  class State;

  std::unique_ptr<const Program> program_;
  Convert read_input_;
  Settings settings_;
  std::unique_ptr<State> state_;
};

// Objects share nothing, so each may be used by a thread of its own, one thread at a time.
//
// `push`, `flush` and `finish` run the callbacks, and throw a Fault if the specification faults.
// After that, after an exception from a callback and after `finish`, only `reset` and `restore` may
// be called. Any other call then, or from within a callback, throws std::logic_error.
template <class Input, class Output>
class Embedded {
 public:
  // Each kind comes in order, and an instant's alerts before its row. Arguments last for the call.
  std::function<void(Instant, const Output&)> on_row;
  std::function<void(Instant, std::string_view)> on_alert;

  // Throws BadTrace, and ignores the event, if some member holds no value of its Lola type.
  void push(const Input& input) {
    Relay relay(*this);
    session_.push(&input, relay);
  }

  // Delivers the rows and alerts that are waiting for later events but turn out not to need them.
  void flush() {
    Relay relay(*this);
    session_.flush(relay);
  }

  // Ends the trace, which decides every row.
  void finish() {
    Relay relay(*this);
    session_.finish(relay);
  }

  // Starts a new trace. The callbacks stay.
  void reset() { session_.reset(); }

  std::string save() { return session_.save(); }

  // Throws BadState, and changes nothing, unless these are bytes that this specification saved.
  void restore(std::string_view saved) { session_.restore(saved); }

  // How many the trace has had, counting those before a `save`.
  Instant events() const { return session_.events(); }

 protected:
  Embedded(std::unique_ptr<const Program> program, Session::Convert read_input,
           Session::Convert write_output, Settings settings)
      : session_(std::move(program), read_input, std::move(settings)),
        write_output_(write_output) {}

 private:
  class Relay final : public Session::Listener {
   public:
    explicit Relay(Embedded& owner) : owner_(owner) {}

    void row(Instant instant, const void* row, bool is_repeat) override {
      owner_.is_output_current_ &= is_repeat;
      if (!owner_.on_row) return;
      if (!owner_.is_output_current_) owner_.write_output_(row, &owner_.output_);
      owner_.is_output_current_ = true;
      owner_.on_row(instant, owner_.output_);
    }

    void alert(Instant instant, std::string_view message) override {
      if (owner_.on_alert) owner_.on_alert(instant, message);
    }

   private:
    Embedded& owner_;
  };

  Session session_;
  Session::Convert write_output_;
  Output output_{};
  bool is_output_current_ = false;
};

}  // namespace lola

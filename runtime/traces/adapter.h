#pragma once

#include <chrono>
#include <span>
#include <string>

#include "lola/context.h"
#include "lola/fault.h"
#include "system/child_process.h"

namespace lola {

// A program that prints a trace, as docs/adapters.md describes it. Every failure is a Fault.
class Adapter {
 public:
  Adapter(std::span<const std::string> command, const Settings& settings);

  // As for a ByteSource. The end is reported only once the program has exited with status 0.
  size_t read(std::span<char> into);
  bool is_ready();
  // Leaves out the arguments, which may hold passwords.
  const std::string& name() const { return name_; }

  // The Fault for something wrong in what the program printed.
  Fault blame(std::string message);

 private:
  bool await_output(std::chrono::milliseconds patience);
  bool await_ending(std::chrono::milliseconds patience);
  void check_ending();
  void hear_errors();
  Fault with_last_words(std::string message);

  ChildProcess child_;
  std::string name_;
  std::chrono::milliseconds timeout_;
  std::string errors_;  // the end of its standard error
};

}  // namespace lola

#pragma once

#include <string>
#include <string_view>

namespace lola::ddos {

// Standard error: messages and, on a terminal, a line of progress below them.
class Console {
 public:
  Console();
  Console(const Console&) = delete;
  ~Console() { clear(); }

  void say(std::string_view message);

  // For another program's lines, which keep their layout.
  void relay(std::string_view line);

  void set_status(std::string_view status);

  // To be called often during any wait. Shows the status, and throws Stopped after a signal.
  void keep_alive();

  // Removes the line of progress until the next `keep_alive`.
  void clear();

 private:
  bool is_terminal_;
  std::string status_;
  std::string shown_;
};

}  // namespace lola::ddos

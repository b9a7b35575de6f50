#pragma once

#include <sys/types.h>

#include <ostream>
#include <string>
#include <vector>

#include "lola/program.h"

namespace lola::testing {

struct Outcome {
  int status;  // negative for the signal that ended the process
  std::string rows;
  std::string messages;

  bool operator==(const Outcome&) const = default;
  friend std::ostream& operator<<(std::ostream& out, const Outcome& outcome);
};

// `run_main` in a child process, with pipes for its standard streams.
class MonitorProcess {
 public:
  // `prepare` runs in the child, just before it.
  MonitorProcess(const Program& program, const std::vector<std::string>& arguments,
                 void (*prepare)() = nullptr);

  void send(std::string_view text) const;
  // Waits for one line of standard output.
  std::string receive_row() const;
  void close_rows();
  void signal(int number) const;
  // Waits for the end with the input still open.
  Outcome wait();
  Outcome finish();

 private:
  pid_t child_;
  int input_;
  int rows_;
  int messages_;
};

}  // namespace lola::testing

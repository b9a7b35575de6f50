#pragma once

#include <atomic>
#include <chrono>
#include <mutex>

#include "traces/byte_source.h"

namespace lola {

// A line on standard error that says how far a long run has got.
class Progress {
 public:
  // Null unless standard error is a terminal and the trace is not being typed into it.
  static std::unique_ptr<Progress> on_terminal(const std::string& trace);

  explicit Progress(const std::string& trace);
  Progress(const Progress&) = delete;
  ~Progress() { hide(); }

  // The same bytes, counted towards the percentage.
  std::unique_ptr<ByteSource> watch(std::unique_ptr<ByteSource> trace);

  // Redraws the line, if that is due.
  void update(uint64_t events, uint64_t alerts);

  // Takes any such line off the terminal, and keeps it off while the result lives.
  static std::unique_lock<std::mutex> hide();

 private:
  uint64_t size_ = 0;  // 0 if the trace is not a file
  std::atomic<uint64_t> bytes_read_ = 0;
  std::chrono::steady_clock::time_point due_;
};

}  // namespace lola

#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace lola {

// Threads that each do their share of a task at the same time. The caller's is the first.
class ThreadPool {
 public:
  // `task` is given the number of the share, and must not throw.
  ThreadPool(size_t size, std::function<void(size_t)> task);
  ~ThreadPool();

  // Returns when all have done the task once.
  void run();

 private:
  void serve(size_t share);
  void stop();

  std::function<void(size_t)> task_;
  std::mutex mutex_;
  std::condition_variable started_;
  std::condition_variable finished_;
  uint64_t round_ = 0;
  size_t busy_ = 0;
  bool is_stopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace lola

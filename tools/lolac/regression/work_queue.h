#pragma once

#include <atomic>
#include <future>
#include <thread>
#include <utility>
#include <vector>

namespace lolac::regression {

// Tasks start in the order added, so one may wait for the result of an earlier one.
class WorkQueue {
 public:
  template <class Task>
  auto add(Task task) {
    std::packaged_task<std::invoke_result_t<Task>()> packaged(std::move(task));
    auto result = packaged.get_future();
    tasks_.emplace_back(std::move(packaged));
    return result;
  }

  // Once all tasks are added.
  void start(size_t threads) {
    while (workers_.size() < std::min(threads, tasks_.size())) {
      workers_.emplace_back([this](const std::stop_token& token) {
        for (size_t index; !token.stop_requested() && (index = next_++) < tasks_.size();)
          std::exchange(tasks_[index], {})();
      });
    }
  }

 private:
  std::vector<std::packaged_task<void()>> tasks_;
  std::atomic<size_t> next_ = 0;
  std::vector<std::jthread> workers_;
};

}  // namespace lolac::regression

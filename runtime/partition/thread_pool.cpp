#include "partition/thread_pool.h"

#include "core/deep_stack.h"

namespace lola {

ThreadPool::ThreadPool(size_t size, std::function<void(size_t)> task) : task_(std::move(task)) {
  try {
    for (size_t share = 1; share < size; ++share) {
      threads_.emplace_back([this, share] { with_deep_stack([&] { return serve(share), 0; }); });
    }
  } catch (...) {
    stop();
    throw;
  }
}

ThreadPool::~ThreadPool() { stop(); }

void ThreadPool::run() {
  std::unique_lock lock(mutex_);
  ++round_;
  busy_ = threads_.size();
  lock.unlock();
  started_.notify_all();
  task_(0);
  lock.lock();
  finished_.wait(lock, [&] { return busy_ == 0; });
}

void ThreadPool::serve(size_t share) {
  std::unique_lock lock(mutex_);
  for (uint64_t done = 0;; ++done) {
    started_.wait(lock, [&] { return is_stopping_ || round_ > done; });
    if (is_stopping_) return;
    lock.unlock();
    task_(share);
    lock.lock();
    if (--busy_ == 0) finished_.notify_one();
  }
}

void ThreadPool::stop() {
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  started_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

}  // namespace lola

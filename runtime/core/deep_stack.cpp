#include <sys/mman.h>
#include <sys/resource.h>
#include <ucontext.h>

#include <algorithm>
#include <exception>
#include <new>
#include <utility>

#include "lola/program.h"

// Defined only in a program linked with AddressSanitizer, which must hear of each change of stack.
// NOLINTBEGIN(bugprone-reserved-identifier)
extern "C" {
[[gnu::weak]] void __sanitizer_start_switch_fiber(void** save, const void* bottom, size_t size);
[[gnu::weak]] void __sanitizer_finish_switch_fiber(void* save, const void** bottom, size_t* size);
}
// NOLINTEND(bugprone-reserved-identifier)

namespace lola {
namespace {

// Address space that takes memory only as it is touched, above a guard that takes none.
class Stack {
 public:
  Stack() {
    rlimit limit{};
    if (::getrlimit(RLIMIT_AS, &limit) == 0) size_ = std::min<rlim_t>(size_, limit.rlim_cur / 4);
    constexpr int kFlags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK;
    for (; size_ > 2 * kGuardSize; size_ /= 2) {
      size_ -= size_ % kGuardSize;
      bottom_ = ::mmap(nullptr, size_, PROT_READ | PROT_WRITE, kFlags, -1, 0);
      if (bottom_ == MAP_FAILED) continue;
      ::mprotect(bottom_, kGuardSize, PROT_NONE);
      return;
    }
    throw std::bad_alloc();
  }
  ~Stack() { ::munmap(bottom_, size_); }
  Stack(const Stack&) = delete;
  Stack& operator=(const Stack&) = delete;

  void* bottom() const { return bottom_; }
  size_t size() const { return size_; }

 private:
  static constexpr size_t kGuardSize = size_t{1} << 20;

  void* bottom_ = nullptr;
  size_t size_ = size_t{1} << 30;
};

struct Call {
  int (*work)(void*);
  void* state;
  int result = 0;
  std::exception_ptr failure;
  bool has_started = false;
};

// The call that this thread is making on a deep stack; makecontext cannot pass a pointer.
thread_local Call* current_call = nullptr;

void start_switch(void** save, const void* bottom, size_t size) {
  if (__sanitizer_start_switch_fiber != nullptr) __sanitizer_start_switch_fiber(save, bottom, size);
}

void finish_switch(void* save, const void** bottom, size_t* size) {
  if (__sanitizer_finish_switch_fiber != nullptr)
    __sanitizer_finish_switch_fiber(save, bottom, size);
}

void make_current_call() {
  const void* caller_bottom = nullptr;
  size_t caller_size = 0;
  finish_switch(nullptr, &caller_bottom, &caller_size);
  try {
    current_call->result = current_call->work(current_call->state);
  } catch (...) {
    current_call->failure = std::current_exception();
  }
  start_switch(nullptr, caller_bottom, caller_size);
}

}  // namespace

int on_deep_stack(int (*work)(void*), void* state) {
  if (current_call != nullptr) return work(state);

  const Stack stack;
  Call call{work, state};
  current_call = &call;
  ucontext_t caller{};
  ucontext_t callee{};
  ::getcontext(&callee);
  callee.uc_stack = {.ss_sp = stack.bottom(), .ss_size = stack.size()};
  callee.uc_link = &caller;
  ::makecontext(&callee, make_current_call, 0);

  // Spelled out, because AddressSanitizer prints a warning when it sees swapcontext.
  void* sanitizer_state = nullptr;
  ::getcontext(&caller);
  if (!std::exchange(current_call->has_started, true)) {
    start_switch(&sanitizer_state, stack.bottom(), stack.size());
    ::setcontext(&callee);
  }
  finish_switch(sanitizer_state, nullptr, nullptr);
  current_call = nullptr;
  if (call.failure) std::rethrow_exception(call.failure);
  return call.result;
}

}  // namespace lola

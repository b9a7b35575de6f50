#pragma once

#include <algorithm>
#include <cstring>
#include <memory>
#include <string_view>

namespace lola {

// Text that grows at its end. Unlike std::string, it lends out room without clearing it.
class TextBuilder {
 public:
  size_t size() const { return end_ - storage_.get(); }
  std::string_view view() const { return {storage_.get(), size()}; }

  // At least `count` writable bytes at the end; `commit` says how far they were used.
  char* room(size_t count) {
    if (static_cast<size_t>(limit_ - end_) <= count) [[unlikely]] {
      grow(count);
    }
    return end_;
  }
  void commit(char* end) { end_ = end; }

  void truncate(size_t size) { end_ = storage_.get() + size; }

  // Drops all but the given part, which moves to the front.
  void keep(size_t offset, size_t count) {
    if (count > 0) std::memmove(storage_.get(), storage_.get() + offset, count);
    truncate(count);
  }

  TextBuilder& operator<<(char byte) {
    *room(1) = byte;
    ++end_;
    return *this;
  }
  TextBuilder& operator<<(std::string_view text) {
    commit(std::copy(text.begin(), text.end(), room(text.size())));
    return *this;
  }

 private:
  [[gnu::noinline]] void grow(size_t count) {
    const size_t capacity = 2 * (size() + count) + 128;
    auto storage = std::make_unique_for_overwrite<char[]>(capacity);
    end_ = std::copy(storage_.get(), end_, storage.get());
    limit_ = storage.get() + capacity;
    storage_ = std::move(storage);
  }

  std::unique_ptr<char[]> storage_;
  char* end_ = nullptr;
  char* limit_ = nullptr;
};

}  // namespace lola

#include "lola/string.h"

#include <atomic>
#include <new>

namespace lola {
namespace {

// Precedes shared text. The count is atomic because the thread that reads the trace overwrites
// events whose text the monitor may have kept.
struct Header {
  std::atomic<size_t> owners;
  size_t capacity;
};

Header* header_of(uint64_t text) { return reinterpret_cast<Header*>(text) - 1; }

}  // namespace

void String::assign_long(std::string_view text) {
  Header* header = is_inline() ? nullptr : header_of(word(0));
  const bool is_reusable = header != nullptr &&
                           header->owners.load(std::memory_order_acquire) == 1 &&
                           text.size() <= header->capacity && header->capacity <= 4 * text.size();
  if (!is_reusable) {
    const size_t capacity = text.size() + text.size() / 8;
    header = new (::operator new(sizeof(Header) + capacity)) Header{1, capacity};
    if (!is_inline()) release();
  }
  std::memcpy(reinterpret_cast<char*>(header + 1), text.data(), text.size());
  const uint64_t words[] = {reinterpret_cast<uint64_t>(header + 1), text.size()};
  forget();
  std::memcpy(bytes_, words, sizeof words);
  bytes_[kInlineCapacity] = kShared;
}

bool String::has_text_of(const String& other) const { return view() == other.view(); }

void String::retain() const { header_of(word(0))->owners.fetch_add(1, std::memory_order_relaxed); }

void String::release() {
  Header* header = header_of(word(0));
  if (header->owners.fetch_sub(1, std::memory_order_acq_rel) == 1) ::operator delete(header);
}

}  // namespace lola

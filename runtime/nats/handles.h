#pragma once

#include <nats/nats.h>

#include <memory>
#include <string>
#include <string_view>

namespace lola::nats {

// Owns an object of the C client.
template <class T, void (*Destroy)(T*)>
class Handle {
 public:
  T* get() const { return object_.get(); }
  T* operator->() const { return get(); }
  explicit operator bool() const { return get() != nullptr; }

  // For a function that makes the object through a pointer to a pointer.
  auto out() {
    struct Out {
      ~Out() { handle.object_.reset(made); }
      operator T**() { return &made; }  // NOLINT(google-explicit-constructor)
      Handle& handle;
      T* made = nullptr;
    };
    return Out{*this};
  }

 private:
  struct Deleter {
    void operator()(T* object) const { Destroy(object); }
  };
  std::unique_ptr<T, Deleter> object_;
};

using Subscription = Handle<natsSubscription, natsSubscription_Destroy>;
using StreamInfo = Handle<jsStreamInfo, jsStreamInfo_Destroy>;

class Message : public Handle<natsMsg, natsMsg_Destroy> {
 public:
  std::string_view subject() const { return natsMsg_GetSubject(get()); }
  std::string_view data() const {
    const auto length = static_cast<size_t>(natsMsg_GetDataLength(get()));
    return length > 0 ? std::string_view(natsMsg_GetData(get()), length) : "";
  }
  // Empty if it has no such header.
  std::string header(const char* name) const {
    const char* value = nullptr;
    return natsMsgHeader_Get(get(), name, &value) == NATS_OK ? value : "";
  }
};

}  // namespace lola::nats

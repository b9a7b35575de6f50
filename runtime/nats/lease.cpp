#include "nats/lease.h"

#include <fmt/format.h>

#include <sstream>

#include "lola/fault.h"

namespace lola::nats {
namespace {

constexpr const char* kHolder = "Lola-Worker";

}  // namespace

Lease::Lease(Stream stream, std::string subject)
    : stream_(std::move(stream)), subject_(std::move(subject)), holder_(unique_token()) {}

void Lease::take(const std::function<void(std::string_view)>& accept) {
  for (;;) {
    const Message head = stream_.last_message(subject_);
    head_sequence_ = head ? natsMsg_GetSequence(head.get()) : 0;
    const std::string names(head ? head.data() : "");
    if (!names.empty()) {
      const std::optional<std::string> checkpoint = read_chunks(names);
      if (!checkpoint) continue;
      accept(*checkpoint);
    }
    if (replace_head(names)) return;
  }
}

// Nothing if the head has been replaced, and its chunks purged.
std::optional<std::string> Lease::read_chunks(std::string_view head) {
  std::istringstream words{std::string(head)};
  std::string name, checkpoint;
  size_t count = 0;
  words >> name >> count;
  for (size_t i = 0; i < count; ++i) {
    const Message chunk = stream_.last_message(fmt::format("{}.{}.{}", subject_, name, i));
    if (chunk) {
      checkpoint += chunk.data();
      continue;
    }
    const Message latest = stream_.last_message(subject_);
    if (!latest || latest.data() != head) return std::nullopt;
    throw BadState("it is damaged: a part of it is gone");
  }
  return checkpoint;
}

void Lease::commit(std::string_view checkpoint) {
  const std::string name = fmt::format("{}-{}", holder_, ++commits_);
  const size_t size = stream_.connection().max_payload();
  uint64_t first = 0;
  size_t count = 0;
  for (; count * size < checkpoint.size(); ++count) {
    const std::string subject = fmt::format("{}.{}.{}", subject_, name, count);
    const uint64_t sequence =
        stream_.publish({subject, std::string(checkpoint.substr(count * size, size))});
    if (count == 0) first = sequence;
  }
  if (!replace_head(fmt::format("{} {}", name, count))) fail_as_ousted();
  stream_.purge(subject_ + ".*.*", first);
}

bool Lease::replace_head(const std::string& head) {
  for (;;) {
    if (const auto sequence =
            stream_.publish_after(head_sequence_, {subject_, head, "", {{kHolder, holder_}}})) {
      head_sequence_ = *sequence;
      return true;
    }
    // A repeat of this head may have come between, or a late one of the head before.
    const Message latest = stream_.last_message(subject_);
    if (!latest || latest.header(kHolder) != holder_) return false;
    head_sequence_ = natsMsg_GetSequence(latest.get());
    if (latest.data() == head) return true;
  }
}

void Lease::confirm() {
  const Message latest = stream_.last_message(subject_);
  if (!latest || latest.header(kHolder) != holder_) fail_as_ousted();
}

void Lease::fail_as_ousted() const {
  throw Fault(fmt::format("another worker has taken over {}", subject_));
}

}  // namespace lola::nats

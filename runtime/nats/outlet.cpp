#include "nats/outlet.h"

#include <fmt/format.h>

#include "lola/fault.h"

namespace lola::nats {
namespace {

constexpr const char* kLinesSoFar = "Lola-Lines";

}  // namespace

void Outlet::catch_up() {
  const Message last = stream_.last_message(subject_);
  last_sequence_ = last ? natsMsg_GetSequence(last.get()) : 0;
  if (last) published_ = std::max<Int>(published_, std::atoll(last.header(kLinesSoFar).c_str()));
  while (!lengths_.empty() && lines_ - std::ssize(lengths_) < published_) {
    waiting_.erase(0, lengths_.front());
    lengths_.pop_front();
  }
}

void Outlet::add(std::string_view line) {
  if (line.size() > stream_.connection().max_payload()) {
    throw Fault(
        fmt::format("a line of {} bytes is more than the server's max_payload", line.size()));
  }
  if (lines_ >= published_ && waiting_.size() + line.size() > stream_.connection().max_payload()) {
    flush();
  }
  if (++lines_ <= published_) return;
  waiting_ += line;
  lengths_.push_back(line.size());
}

void Outlet::flush() {
  while (!lengths_.empty()) {
    // Ids only guard one attempt: a server also remembers those that it has refused or purged.
    const std::string id = fmt::format("{}-{}", sender_, ++attempts_);
    const Draft draft{subject_, waiting_, id, {{kLinesSoFar, std::to_string(lines_)}}};
    if (const auto sequence = stream_.publish_after(last_sequence_, draft)) {
      last_sequence_ = *sequence;
      published_ = lines_;
      waiting_.clear();
      lengths_.clear();
    } else {
      lease_.confirm();
      catch_up();
    }
  }
}

}  // namespace lola::nats

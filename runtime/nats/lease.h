#pragma once

#include "nats/stream.h"

namespace lola::nats {

// A partition's checkpoint, and the right to replace it. The checkpoint is some chunks and a head
// that names them. A head is only ever published on top of the one last seen, so of two workers the
// later takes the partition, and the earlier can commit nothing more.
class Lease {
 public:
  Lease(Stream stream, std::string subject);

  // Shows `accept` the checkpoint, if there is one, and then takes the partition. It may be shown
  // several, if another worker commits meanwhile. If it throws, that worker is left undisturbed.
  void take(const std::function<void(std::string_view)>& accept);

  // Both throw a Fault if another worker has taken the partition.
  void commit(std::string_view checkpoint);
  void confirm();

 private:
  std::optional<std::string> read_chunks(std::string_view head);
  bool replace_head(const std::string& head);
  [[noreturn]] void fail_as_ousted() const;

  Stream stream_;
  std::string subject_;
  std::string holder_;  // tells this worker from every other
  uint64_t head_sequence_ = 0;
  uint64_t commits_ = 0;
};

}  // namespace lola::nats

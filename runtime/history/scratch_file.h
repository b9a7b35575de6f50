#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "core/digest.h"
#include "lola/archive.h"
#include "system/descriptor.h"

namespace lola {

// A folder in which to make files that have no name. Nobody else can open them, and the kernel
// takes their space back however the process ends.
class ScratchFolder {
 public:
  struct Traffic {
    uint64_t reads = 0;
    uint64_t bytes_read = 0;
    uint64_t bytes_stored = 0;  // in the files that exist now
  };

  // An empty path is the system's temporary folder. Throws a Fault if no file can be made there.
  // `flag` is the one that chose it.
  ScratchFolder(std::string path, size_t buffer_size, std::string_view flag);

  const Traffic& traffic() const { return traffic_; }

 private:
  friend class ScratchFile;

  Descriptor create_file() const;
  [[noreturn]] void fail_to(std::string_view action, int error) const;

  std::string path_;
  size_t buffer_size_;
  std::string_view flag_;
  Traffic traffic_;
};

// Bytes that are only appended to. The newest are in a buffer, and the file is made when that first
// overflows. Failures are Faults.
class ScratchFile {
 public:
  // A file with a name outlives this object once it has been saved.
  explicit ScratchFile(ScratchFolder& folder, const std::string& name = "");
  ~ScratchFile();

  uint64_t size() const { return stored_ + buffered_; }

  // Adds `count` bytes, for the caller to fill in before the next call.
  char* extend(size_t count) {
    if (count > capacity_ - buffered_) make_room(count);
    return buffer_.get() + std::exchange(buffered_, buffered_ + count);
  }

  // Adds many bytes without copying them to the buffer.
  void append(std::span<const std::byte> bytes);

  // The whole range must exist.
  void read(uint64_t offset, std::span<std::byte> into) const;

  // The size and checksum of a file with a name, or the bytes of one without.
  void persist(Archive& archive);

 private:
  struct Named {
    std::string path;
    Digest digest;
    bool is_saved = false;
  };

  void open();
  void reopen(uint64_t size, uint64_t checksum);
  void make_room(size_t count);
  void flush();
  void store(std::span<const std::byte> bytes);
  void load(uint64_t offset, std::span<std::byte> into) const;

  ScratchFolder& folder_;
  std::optional<Named> named_;
  Descriptor file_;
  uint64_t stored_ = 0;
  std::unique_ptr<char[]> buffer_;
  size_t buffered_ = 0;
  size_t capacity_ = 0;
};

}  // namespace lola

#include "layout.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>

#include <stdexcept>

#include "system/descriptor.h"

namespace lola::nfdump {
namespace {

constexpr uint16_t kMagic = 0xa50c;

struct Signature {
  uint16_t magic;
  uint16_t version;
};

// Written by nfdump 1.6.
struct HeaderV1 {
  static constexpr uint32_t kBzip2Flag = 8;

  Signature signature;
  uint32_t flags;
  uint32_t blocks;
  char name_and_totals[128 + 136];
};

// Written by nfdump 1.7, which adds the appendix when it closes the file.
struct HeaderV2 {
  static constexpr uint8_t kBzip2 = 2;

  Signature signature;
  uint32_t writer_version;
  int64_t created;
  uint8_t compression;
  uint8_t encryption;
  uint16_t appendix_blocks;
  uint32_t reserved;
  int64_t appendix_offset;
  uint32_t largest_block;
  uint32_t blocks;
};

struct BlockHeader {
  uint32_t records;
  uint32_t size;
  uint32_t type_and_flags;
};

class File {
 public:
  // Without O_NONBLOCK, opening a named pipe would hang.
  explicit File(const std::filesystem::path& path)
      : descriptor_(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    struct stat status{};
    if (!descriptor_.is_open() || ::fstat(descriptor_.number(), &status) != 0) {
      throw std::runtime_error(error_text(errno));
    }
    if (!S_ISREG(status.st_mode)) throw std::runtime_error("it is not a regular file");
    if (status.st_size == 0) throw std::runtime_error("the file is empty");
    size_ = status.st_size;
  }

  template <class Header>
  Header read_at(uint64_t offset) const {
    Header header{};
    const ssize_t count = ::pread(descriptor_.number(), &header, sizeof header, offset);
    if (count < 0) throw std::runtime_error(error_text(errno));
    if (count != sizeof header) reject_as_cut();
    return header;
  }

  struct BlockRange {
    uint64_t end;
    uint64_t records_before_last_block;
  };

  BlockRange walk_blocks(uint64_t offset, uint32_t count) const {
    BlockRange range{offset, 0};
    for (uint32_t i = 1; i <= count; ++i) {
      const auto block = read_at<BlockHeader>(range.end);
      range.end += sizeof block + block.size;
      if (range.end > size_) reject_as_cut();
      if (i < count) range.records_before_last_block += block.records;
    }
    return range;
  }

  uint64_t size() const { return size_; }

 private:
  [[noreturn]] void reject_as_cut() const {
    throw std::runtime_error(fmt::format("the file is cut short, after {} bytes", size_));
  }

  Descriptor descriptor_;
  uint64_t size_ = 0;
};

[[noreturn]] void reject_as_unfinished() {
  throw std::runtime_error("the file is unfinished: nfcapd is writing it, or died while it was");
}

Layout read_v1(const File& file) {
  const auto header = file.read_at<HeaderV1>(0);
  const File::BlockRange data = file.walk_blocks(sizeof header, header.blocks);
  if (data.end != file.size()) reject_as_unfinished();
  return {data.records_before_last_block, (header.flags & HeaderV1::kBzip2Flag) != 0};
}

Layout read_v2(const File& file) {
  const auto header = file.read_at<HeaderV2>(0);
  if (header.appendix_blocks == 0) reject_as_unfinished();
  const File::BlockRange data = file.walk_blocks(sizeof header, header.blocks);
  file.walk_blocks(header.appendix_offset, header.appendix_blocks);
  return {data.records_before_last_block, header.compression == HeaderV2::kBzip2};
}

}  // namespace

Layout read_layout(const std::filesystem::path& path) {
  const File file(path);
  const auto signature = file.read_at<Signature>(0);
  if (signature.magic != kMagic) throw std::runtime_error("it is not an nfcapd file");
  if (signature.version == 1) return read_v1(file);
  if (signature.version == 2) return read_v2(file);
  return {};  // a later layout is for a later nfdump to judge
}

}  // namespace lola::nfdump

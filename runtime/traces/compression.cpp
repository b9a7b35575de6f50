#define ZLIB_CONST
#include <fmt/format.h>
#include <zlib.h>
#include <zstd.h>

#include <algorithm>

#include "traces/filter.h"

namespace lola {
namespace {

class Gzip : public Filter {
 public:
  Gzip() {
    constexpr int kExpectGzipHeader = 16;
    if (inflateInit2(&stream_, MAX_WBITS + kExpectGzipHeader) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() override { inflateEnd(&stream_); }

  void convert(std::string_view& input, std::span<char>& output) override {
    if (is_between_members_) {
      // Tapes, block devices and files of a fixed size pad with zeros.
      input.remove_prefix(std::min(input.find_first_not_of('\0'), input.size()));
      if (input.empty()) return;
    }
    stream_.next_in = reinterpret_cast<const Bytef*>(input.data());
    stream_.avail_in = input.size();
    stream_.next_out = reinterpret_cast<Bytef*>(output.data());
    stream_.avail_out = output.size();
    const int status = inflate(&stream_, Z_SYNC_FLUSH);
    input.remove_prefix(input.size() - stream_.avail_in);
    output = output.last(stream_.avail_out);

    is_between_members_ = status == Z_STREAM_END;
    if (is_between_members_) {
      inflateReset(&stream_);
    } else if (status != Z_OK && status != Z_BUF_ERROR) {
      throw CorruptInput(fmt::format("the gzip data is damaged: {}",
                                     stream_.msg != nullptr ? stream_.msg : zError(status)));
    }
  }

  void finish(std::string_view /*rest*/, std::span<char>& /*output*/) override {
    if (!is_between_members_) throw CorruptInput("the gzip data is cut short");
  }

 private:
  z_stream stream_{};
  bool is_between_members_ = false;
};

class Zstd : public Filter {
 public:
  Zstd() {
    if (stream_ == nullptr) throw std::bad_alloc();
  }
  ~Zstd() override { ZSTD_freeDStream(stream_); }

  void convert(std::string_view& input, std::span<char>& output) override {
    if (is_between_frames_ && input.empty()) return;
    ZSTD_inBuffer from{input.data(), input.size(), 0};
    ZSTD_outBuffer to{output.data(), output.size(), 0};
    const size_t status = ZSTD_decompressStream(stream_, &to, &from);
    input.remove_prefix(from.pos);
    output = output.subspan(to.pos);
    if (ZSTD_isError(status) != 0) {
      throw CorruptInput(fmt::format("cannot unpack the zstd data: {}", ZSTD_getErrorName(status)));
    }
    is_between_frames_ = status == 0;
  }

  void finish(std::string_view /*rest*/, std::span<char>& /*output*/) override {
    if (!is_between_frames_) throw CorruptInput("the zstd data is cut short");
  }

 private:
  ZSTD_DStream* stream_ = ZSTD_createDStream();
  bool is_between_frames_ = false;
};

// Names a format that would otherwise be refused as a table with a strange header.
class Foreign : public Filter {
 public:
  explicit Foreign(std::string_view name) : name_(name) {}

  void convert(std::string_view& input, std::span<char>& output) override { finish(input, output); }

  void finish(std::string_view /*rest*/, std::span<char>& /*output*/) override {
    throw CorruptInput(fmt::format("this is {}; unpack or convert it to JSON or CSV", name_));
  }

 private:
  std::string_view name_;
};

struct Packing {
  std::string_view magic;
  std::string_view name;
  uint8_t first_mask = 0xFF;  // the bits of the first byte that count
};

constexpr Packing kPackings[] = {
    {"\x1F\x8B", "gzip"},
    {"\x28\xB5\x2F\xFD", "zstd"},
    {"\x50\x2A\x4D\x18", "zstd", 0xF0},  // a skippable frame, of which there are sixteen kinds
    {"BZh91AY&SY", "bzip2 data"},
    {"\3757zXZ", "xz data"},
    {"\x04\x22\x4D\x18", "lz4 data"},
    {"PK\x03\x04", "a zip archive or a workbook"},
};

std::optional<std::unique_ptr<Filter>> choose(std::string_view head, bool is_whole) {
  for (const auto& [magic, name, first_mask] : kPackings) {
    std::string start(head);
    if (!start.empty()) start[0] = static_cast<char>(start[0] & first_mask);
    if (start.starts_with(magic)) {
      if (name == "gzip") return std::make_unique<Gzip>();
      if (name == "zstd") return std::make_unique<Zstd>();
      return std::make_unique<Foreign>(name);
    }
    if (!is_whole && magic.starts_with(start)) return std::nullopt;
  }
  return nullptr;
}

}  // namespace

std::unique_ptr<ByteSource> decompressed(std::unique_ptr<ByteSource> source) {
  return filtered(std::move(source), choose);
}

}  // namespace lola

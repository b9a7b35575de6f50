#include "history/scratch_file.h"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "lola/fault.h"
#include "lola/render.h"

namespace lola {
namespace {

std::string temporary_folder() {
  const char* chosen = std::getenv("TMPDIR");
  return chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
}

}  // namespace

ScratchFolder::ScratchFolder(std::string path, size_t buffer_size, std::string_view flag)
    : path_(path.empty() ? temporary_folder() : std::move(path)),
      buffer_size_(buffer_size),
      flag_(flag) {
  // A wrong folder is reported at the first event, not hours later when a buffer overflows.
  create_file();
}

Descriptor ScratchFolder::create_file() const {
  Descriptor nameless(::open(path_.c_str(), O_TMPFILE | O_EXCL | O_RDWR | O_CLOEXEC, 0600));
  if (nameless.is_open()) return nameless;

  // Not every file system has O_TMPFILE.
  std::string name = path_ + "/lola-history-XXXXXX";
  Descriptor named(::mkostemp(name.data(), O_CLOEXEC));
  if (!named.is_open() || ::unlink(name.c_str()) != 0) fail_to("keep", errno);
  return named;
}

void ScratchFolder::fail_to(std::string_view action, int error) const {
  const bool is_full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  throw Fault(fmt::format("cannot {} the history in {}: {}; {} chooses another folder{}", action,
                          printable(path_), error_text(error), flag_,
                          is_full ? " and --history-limit drops old events" : ""));
}

ScratchFile::ScratchFile(ScratchFolder& folder, const std::string& name) : folder_(folder) {
  if (!name.empty()) named_ = {folder.path_ + "/" + name};
}

ScratchFile::~ScratchFile() {
  folder_.traffic_.bytes_stored -= stored_;
  if (named_ && !named_->is_saved && file_.is_open()) ::unlink(named_->path.c_str());
}

void ScratchFile::open() {
  file_ =
      named_
          ? Descriptor(::open(named_->path.c_str(), O_RDWR | O_CREAT | O_TRUNC | O_CLOEXEC, 0600))
          : folder_.create_file();
  if (!file_.is_open()) folder_.fail_to("keep", errno);
}

void ScratchFile::persist(Archive& archive) {
  if (!named_) {
    std::string bytes(size(), '\0');
    read(0, std::as_writable_bytes(std::span(bytes)));
    archive.text(bytes);
    if (archive.is_loading()) append(std::as_bytes(std::span(bytes)));
    return;
  }
  flush();
  const uint64_t size = archive.exchange(stored_);
  const uint64_t checksum = archive.exchange(named_->digest.value());
  named_->is_saved = size > 0;
  if (archive.is_loading() && size > 0) reopen(size, checksum);
}

// What a run that died wrote after its checkpoint is left to be written over.
void ScratchFile::reopen(uint64_t size, uint64_t checksum) {
  constexpr uint64_t kBlockSize = uint64_t{1} << 20;
  file_ = Descriptor(::open(named_->path.c_str(), O_RDWR | O_CLOEXEC));
  if (!file_.is_open()) throw Fault(fmt::format("{}: {}", named_->path, error_text(errno)));
  std::string block;
  for (uint64_t offset = 0; offset < size; offset += block.size()) {
    block.resize(std::min(kBlockSize, size - offset));
    if (!read_all(file_.number(), block, offset)) break;
    named_->digest.add(block);
  }
  if (named_->digest.value() != checksum) {
    throw Fault(fmt::format("it is damaged: {} fails its checksum", named_->path));
  }
  stored_ = size;
  folder_.traffic_.bytes_stored += size;
}

void ScratchFile::append(std::span<const std::byte> bytes) {
  flush();
  store(bytes);
}

void ScratchFile::read(uint64_t offset, std::span<std::byte> into) const {
  const size_t on_disk = offset < stored_ ? std::min<uint64_t>(stored_ - offset, into.size()) : 0;
  load(offset, into.first(on_disk));
  if (const auto rest = into.subspan(on_disk); !rest.empty()) {
    std::memcpy(rest.data(), buffer_.get() + (offset + on_disk - stored_), rest.size());
  }
}

void ScratchFile::make_room(size_t count) {
  flush();
  const size_t wanted = std::max(count, folder_.buffer_size_);
  if (wanted == capacity_) return;
  buffer_ = std::make_unique_for_overwrite<char[]>(wanted);
  capacity_ = wanted;
}

void ScratchFile::flush() {
  store(std::as_bytes(std::span(buffer_.get(), buffered_)));
  buffered_ = 0;
}

void ScratchFile::store(std::span<const std::byte> bytes) {
  if (named_) named_->digest.add({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  while (!bytes.empty()) {
    if (!file_.is_open()) open();
    const ssize_t count = uninterrupted(
        [&] { return ::pwrite(file_.number(), bytes.data(), bytes.size(), stored_); });
    if (count <= 0) folder_.fail_to("write", count < 0 ? errno : ENOSPC);
    bytes = bytes.subspan(count);
    stored_ += count;
    folder_.traffic_.bytes_stored += count;
  }
}

void ScratchFile::load(uint64_t offset, std::span<std::byte> into) const {
  if (into.empty()) return;
  if (!read_all(file_.number(), {reinterpret_cast<char*>(into.data()), into.size()}, offset)) {
    folder_.fail_to("read", errno);
  }
  folder_.traffic_.reads += 1;
  folder_.traffic_.bytes_read += into.size();
}

}  // namespace lola

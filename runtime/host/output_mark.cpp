#include "host/output_mark.h"

#include "core/digest.h"
#include "follow/rotated_files.h"
#include "lola/fault.h"
#include "system/descriptor.h"
#include "traces/filter.h"

namespace lola {
namespace {

constexpr uint64_t kTailSize = 4096;

// Nothing if the file is shorter than `size`.
std::optional<uint64_t> digest_tail(int file, uint64_t size) {
  std::string tail(std::min(size, kTailSize), '\0');
  if (!read_all(file, tail, size - tail.size())) return std::nullopt;
  return Digest::of(tail);
}

std::optional<std::string> unpacked_from(const std::string& path, uint64_t offset) try {
  const auto source = decompressed(open_file(path));
  std::string text;
  std::string chunk(size_t{1} << 16, '\0');
  while (const size_t count = source->read(chunk)) {
    const size_t skipped = std::min<uint64_t>(offset, count);
    offset -= skipped;
    text.append(chunk, skipped, count - skipped);
  }
  return text;
} catch (const BadTrace&) {
  return std::nullopt;
}

}  // namespace

OutputMark OutputMark::of(std::string file_name, int file) {
  struct stat status{};
  ::fstat(file, &status);
  const auto size = static_cast<uint64_t>(status.st_size);
  return {std::move(file_name), size, digest_tail(file, size).value_or(0),
          modification_time(status)};
}

bool OutputMark::fits(int file) const { return digest_tail(file, size) == tail_digest; }

std::optional<std::vector<std::string>> OutputMark::rotated_sequel(const std::string& path) const {
  std::vector<Neighbour> files = neighbours_of(path);
  // Compression may round a time down. An empty file has only its time to be known by.
  const Int earliest = size > 0 ? modified - kFileTimeSlack : modified + 1;
  std::erase_if(files,
                [&](const Neighbour& file) { return !file.suffix || file.modified < earliest; });
  // An older file may start alike, as when only a header had been written.
  const auto is_older = [&](const Neighbour& file) { return file.modified < modified; };
  if (size < kTailSize && !std::ranges::all_of(files, is_older)) std::erase_if(files, is_older);
  const uint64_t tail_size = std::min(size, kTailSize);
  std::optional<std::vector<std::string>> sequel;
  for (const Neighbour& file : files) {
    const auto text = unpacked_from(file.path, sequel ? 0 : size - tail_size);
    if (!text) continue;
    if (sequel) {
      sequel->push_back(*text);
    } else if (Digest::of(std::string_view(*text).substr(0, tail_size)) == tail_digest) {
      sequel = {text->substr(tail_size)};
    }
  }
  return sequel;
}

void OutputMark::persist(Archive& archive) {
  archive.text(file_name);
  archive.number(size);
  archive.number(tail_digest);
  if (archive.version < 2) return;
  archive.number(modified);
  archive.text(written_ahead);
}

}  // namespace lola

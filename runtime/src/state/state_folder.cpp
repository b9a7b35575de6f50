#include "state/state_folder.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <charconv>
#include <filesystem>

#include "lola/fault.h"
#include "past/digest.h"
#include "past/record_log.h"

namespace lola {
namespace {

constexpr const char* kCheckpoint = "checkpoint";
constexpr const char* kDraft = "checkpoint.new";

constexpr std::string_view kMagic = "lola state ";
constexpr int kFormatVersion = 1;

std::string checksum_line(std::string_view head, std::string_view content) {
  Digest digest;
  digest.add(head);
  digest.add(content);
  return fmt::format("\n{:016x}\n", digest.value());
}
constexpr size_t kChecksumLineSize = 18;

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

}  // namespace

StateFolder::StateFolder(std::string path, std::string_view fingerprint)
    : path_(std::move(path)), fingerprint_(fingerprint) {
  std::error_code reported_below;
  if (std::filesystem::create_directories(path_, reported_below)) ::chmod(path_.c_str(), 0700);
  folder_ = Descriptor(::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!folder_.is_open()) refuse(reported_below ? reported_below.message() : error_text(errno));
  if (::flock(folder_.number(), LOCK_EX | LOCK_NB) != 0) {
    refuse(errno == EWOULDBLOCK ? "another process is using it" : error_text(errno));
  }
}

std::optional<std::string> StateFolder::load() const {
  const Descriptor file(::openat(folder_.number(), kCheckpoint, O_RDONLY | O_CLOEXEC));
  if (!file.is_open() && errno != ENOENT) refuse(error_text(errno));
  if (!file.is_open()) {
    if (!history_files().empty()) refuse("it is damaged: it has history but no checkpoint");
    return std::nullopt;
  }
  std::string bytes(size_of_file(file.number()), '\0');
  if (!read_all(file.number(), bytes, 0)) refuse(error_text(errno));

  if (!bytes.starts_with(kMagic)) refuse("it is damaged, or not a monitor's state");
  std::string_view rest = std::string_view(bytes).substr(kMagic.size());
  const std::string_view version_text = take_line(rest);
  int version = 0;
  std::from_chars(version_text.begin(), version_text.end(), version);
  if (version > kFormatVersion) {
    refuse(fmt::format("it has format version {}, and this monitor reads only up to {}", version,
                       kFormatVersion));
  }
  const std::string_view fingerprint = take_line(rest);
  if (rest.size() < kChecksumLineSize) refuse("it is damaged: the checkpoint is cut short");
  rest.remove_suffix(kChecksumLineSize);
  if (!bytes.ends_with(checksum_line({bytes.data(), rest.data()}, rest))) {
    refuse("it is damaged: the checkpoint fails its checksum");
  }
  if (fingerprint != fingerprint_) refuse("it was saved by a different specification");
  return std::string(rest);
}

void StateFolder::commit(std::string_view content, const Companions& companions) const {
  for (const int output : companions.outputs) check(::fdatasync(output) == 0);
  for (const std::string& name : companions.history_files) {
    const Descriptor file(::openat(folder_.number(), name.c_str(), O_RDONLY | O_CLOEXEC));
    check(file.is_open() && ::fdatasync(file.number()) == 0);
  }
  const std::string head = fmt::format("{}{}\n{}\n", kMagic, kFormatVersion, fingerprint_);
  try {
    write_synced(kDraft, {head, content, checksum_line(head, content)});
  } catch (const Fault&) {
    remove(kDraft);
    throw;
  }
  check(::renameat(folder_.number(), kDraft, folder_.number(), kCheckpoint) == 0);
  check(::fsync(folder_.number()) == 0);
}

void StateFolder::write_synced(const char* name,
                               std::initializer_list<std::string_view> parts) const {
  const Descriptor file(
      ::openat(folder_.number(), name, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
  check(file.is_open());
  for (const std::string_view part : parts) check(write_all(file.number(), part));
  check(::fsync(file.number()) == 0);
}

std::vector<std::string> StateFolder::history_files() const {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(path_)) {
    std::string name = entry.path().filename();
    if (RecordLog::is_file_name(name)) names.push_back(std::move(name));
  }
  return names;
}

void StateFolder::remove(const std::string& name) const {
  ::unlinkat(folder_.number(), name.c_str(), 0);
}

void StateFolder::refuse(std::string_view reason) const {
  throw BadState(fmt::format("{}: cannot use this state: {}", path_, reason));
}

void StateFolder::check(bool has_succeeded) const {
  if (has_succeeded) return;
  throw Fault(fmt::format("cannot save the state in {}: {}", path_, error_text(errno)));
}

}  // namespace lola

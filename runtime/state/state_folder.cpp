#include "state/state_folder.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <filesystem>

#include "history/record_log.h"
#include "lola/fault.h"

namespace lola {
namespace {

constexpr const char* kCheckpoint = "checkpoint";
constexpr const char* kDraft = "checkpoint.new";

constexpr std::string_view kMagic = "lola state ";

}  // namespace

StateFolder::StateFolder(std::string path, const Program& program)
    : path_(std::move(path)), envelope_{kMagic, program} {
  std::error_code reported_below;
  if (std::filesystem::create_directories(path_, reported_below)) ::chmod(path_.c_str(), 0700);
  folder_ = Descriptor(::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
  if (!folder_.is_open()) refuse(reported_below ? reported_below.message() : error_text(errno));
  if (::flock(folder_.number(), LOCK_EX | LOCK_NB) != 0) {
    refuse(errno == EWOULDBLOCK ? "another process is using it" : error_text(errno));
  }
}

bool StateFolder::load(const Envelope::Persist& persist) const {
  const Descriptor file(::openat(folder_.number(), kCheckpoint, O_RDONLY | O_CLOEXEC));
  if (!file.is_open() && errno != ENOENT) refuse(error_text(errno));
  if (!file.is_open()) {
    if (!history_files().empty()) refuse("it is damaged: it has history but no checkpoint");
    return false;
  }
  std::string bytes(size_of_file(file.number()), '\0');
  if (!read_all(file.number(), bytes, 0)) refuse(error_text(errno));

  try {
    envelope_.load(bytes, persist);
    return true;
  } catch (const BadState& bad) {
    refuse(bad.message);
  }
}

void StateFolder::commit(std::string_view content, const Companions& companions) const {
  for (const int output : companions.outputs) check(::fdatasync(output) == 0);
  for (const std::string& name : companions.history_files) {
    const Descriptor file(::openat(folder_.number(), name.c_str(), O_RDONLY | O_CLOEXEC));
    check(file.is_open() && ::fdatasync(file.number()) == 0);
  }
  try {
    write_synced(kDraft, {envelope_.head(), content, envelope_.tail(content)});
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

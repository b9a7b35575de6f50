#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/envelope.h"
#include "system/descriptor.h"

namespace lola {

// The folder of `--state`, locked for as long as this lives. It holds one checkpoint file, which is
// only ever replaced whole, and the history files that the checkpoint names.
class StateFolder {
 public:
  // Makes the folder if need be. Throws BadState if another process has it.
  StateFolder(std::string path, const Program& program);

  // Reads what was last committed, and says whether there was anything. Throws BadState unless it
  // is whole and this monitor's.
  bool load(const Envelope::Persist& persist) const;

  // What a checkpoint relies on outside itself.
  struct Companions {
    std::vector<int> outputs;
    std::vector<std::string> history_files;  // names within the folder
  };

  // Returns once the content and its companions are on the disk. Throws a Fault, with the last
  // checkpoint intact, if they cannot be.
  void commit(std::string_view content, const Companions& companions) const;

  std::vector<std::string> history_files() const;
  void remove(const std::string& name) const;

  [[noreturn]] void refuse(std::string_view reason) const;

 private:
  void write_synced(const char* name, std::initializer_list<std::string_view> parts) const;
  void check(bool has_succeeded) const;

  std::string path_;
  Envelope envelope_;
  Descriptor folder_;
};

}  // namespace lola

#pragma once

// Works out what has become of a log's files, whether it was rotated a moment ago or many times
// while the monitor was down.

#include <functional>

#include "follow/log_file.h"

namespace lola {

struct KnownFile {
  FileMark mark;
  std::shared_ptr<LogFile> file;  // null after a restart
  bool is_finished = false;       // so nothing is lost if it is gone
};

struct Survey {
  std::vector<std::shared_ptr<LogFile>> files;  // to be read, oldest first
  std::vector<std::string> finished;            // as in LogPosition
  std::vector<std::string> warnings;
  bool has_lost_newest = false;  // of the known files that have had their turn
};

struct SurveyRequest {
  std::string path;
  LogFormat& format;
  const LogPosition& position;
  std::vector<KnownFile> known;  // oldest first
  // If set, nothing is known of the rotated files. The newest file that has the events of the one
  // known file is taken for it, and those before it are left alone.
  bool is_first = false;
  // Reads past the events that have been seen, if the file starts with them.
  enum class Match { None, Partial, Whole };
  std::function<Match(LogFile& file, const FileMark& mark)> catch_up;
};

// Nothing if the files changed meanwhile, so that it must be done again.
std::optional<Survey> survey(const SurveyRequest& request);

}  // namespace lola

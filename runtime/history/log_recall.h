#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "history/index_run.h"
#include "history/record_log.h"
#include "lola/history.h"

namespace lola {

// Follows index entries to their records. It shares the files it needs with the store, so nothing
// that is appended, merged or dropped after it was made changes what it returns.
class LogRecall final : public Recall {
 public:
  // One place to look: the entries of `run` if there is one, else `positions`.
  struct Source {
    std::shared_ptr<const RecordLog> log;
    std::shared_ptr<const IndexRun> run;
    std::vector<Position> positions;
  };

  // `sources` are oldest first.
  LogRecall(const IndexQuery& query, std::string_view key, std::vector<Source> sources)
      : query_(query), key_(key), sources_(std::move(sources)) {}

  std::optional<Record> next() override;

 private:
  bool find_more();

  IndexQuery query_;
  std::string key_;
  std::vector<Source> sources_;
  size_t sources_opened_ = 0;
  std::optional<IndexRun::Cursor> cursor_;  // while the newest opened source has more to give
  std::span<const Position> upcoming_;
  std::optional<Position> last_returned_;
  RecordLog::Reader reader_;
};

}  // namespace lola

#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "lola/archive.h"
#include "lola/basics.h"
#include "lola/context.h"

namespace lola {

// Records read back from a History, oldest first. Others may be appended or recalled meanwhile.
// It may outlive its History, but not the Context.
class Recall {
 public:
  struct Record {
    Instant instant;
    std::string_view payload;  // valid until the next call
  };

  virtual ~Recall() = default;
  virtual std::optional<Record> next() = 0;
};

// Made on first use: a specification that recalls nothing touches no disk.
HistoryStore& history_of(Context& context);
void persist_history(Context& context, Archive& archive);
// Those in the history's folder that a checkpoint taken now would refer to.
std::vector<std::string> history_files(const Context& context);

// Thrown by a recall of records from before a checkpoint that omitted them.
struct HistoryNotSaved {};

// One monitor's record of its own events, kept on disk in the Context's store. It is small and
// movable, since every instance of a monitor that recalls has its own. A History is either always
// keyed or never. Instants only grow. Recalling what may have been dropped throws a Fault.
class History {
 public:
  History();
  History(History&&) noexcept;
  History& operator=(History&&) noexcept;
  ~History();

  void append(Context& context, Instant instant, std::string_view payload);
  void append(Context& context, Instant instant, std::span<const std::string_view> keys,
              std::string_view payload);

  // The records from instant `first` to `last` inclusive; the cost follows their number.
  std::unique_ptr<Recall> recall(Context& context, Instant first, Instant last);
  std::unique_ptr<Recall> recall(Context& context, std::string_view key, Instant first,
                                 Instant last);

  // The records themselves are saved with the Context.
  void persist(Archive& archive);

 private:
  struct Footprint;
  std::unique_ptr<Footprint> footprint_;  // null until the first record
};

}  // namespace lola

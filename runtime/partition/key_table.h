#pragma once

#include <functional>

#include "formats/output_options.h"
#include "lola/hash_table.h"
#include "lola/list.h"
#include "lola/program.h"
#include "partition/key_reader.h"
#include "partition/lines.h"
#include "traces/row_writer.h"

namespace lola {

// One monitor per key, for one thread. `instant` is always a place in the whole input.
class KeyTable final : private Sink {
 public:
  // What a key's monitor has been given.
  struct Life {
    String key;  // as a KeyReader gives it
    String json;
    Instant first = 0;
    Instant last = 0;
    Int events = 0;
  };

  // Gives a life's events again, for a monitor that has to recall history which was not saved.
  using Feed = std::function<void(const void* event, Instant instant)>;
  using Refetch = std::function<void(const Life& life, const Feed& feed)>;

  KeyTable(const Program& program, Context& context, const OutputOptions& options,
           Refetch refetch = nullptr);

  size_t size() const { return members_.size(); }

  // `others` are the keys alive in other tables, which count towards --max-instances.
  void feed(const String& key, const void* event, Instant instant, LineSink& out,
            size_t others = 0);

  // Gives the alerts that are decided although their rows are waiting, in the order of their
  // instants.
  static void raise_alerts(std::span<KeyTable* const> tables, LineSink& out);

  // Ends every monitor, and gives the rows that were waiting in the order of their instants.
  static void finish(std::span<KeyTable* const> tables, LineSink& out);

  // What is saved does not depend on the number of tables.
  static void persist(std::span<KeyTable* const> tables, Archive& archive);
  static size_t table_for(const String& key, size_t tables) { return (hash(key) >> 32) % tables; }

 private:
  struct Member {
    Life life;
    std::unique_ptr<Monitor> monitor;
    std::unique_ptr<Clause> until;
    List<Instant> waiting;  // the events that have no row yet
    Int rows = 0;
    Int rows_given = 0;  // more than `rows` while it is being fed again
    const void* row = nullptr;
    std::string latest_line;  // for --changes and --last
    std::optional<uint32_t> place_in_fed;
  };

  void start(Member& member);
  void mark_fed(Member& member);
  void unmark_fed(Member& member);
  bool step(Member& member, const void* event, Instant instant);
  bool feed_again(Member& member);
  void end(Member& member);
  template <class Work>
  void on_behalf_of(Member& member, LineSink& out, Work work);
  void persist(Member& member, Archive& archive) const;

  void row(const void* row) override;
  void repeat_row() override { row(member_->row); }
  void alert(Instant instant, const String& message) override;

  const Program& program_;
  Context& context_;
  OutputOptions::Rows mode_;
  RowWriter writer_;
  Refetch refetch_;
  KeyReader keys_;
  HashTable<String, std::unique_ptr<Member>> members_;
  std::vector<Member*> fed_;  // since alerts were last raised, if the specification looks ahead

  // Of the work in hand.
  Member* member_ = nullptr;
  LineSink* out_ = nullptr;
  TextBuilder line_;
};

}  // namespace lola

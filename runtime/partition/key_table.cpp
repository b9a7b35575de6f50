#include "partition/key_table.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/shapes.h"
#include "lola/fault.h"
#include "lola/history.h"
#include "lola/list_ops.h"

namespace lola {

using Rows = OutputOptions::Rows;

KeyTable::KeyTable(const Program& program, Context& context, const OutputOptions& options,
                   Refetch refetch)
    : program_(program),
      context_(context),
      mode_(options.outputs.empty() ? Rows::None : options.rows),
      writer_(options.outputs, *options.format),
      refetch_(std::move(refetch)),
      keys_(program, context) {}

template <class Work>
void KeyTable::on_behalf_of(Member& member, LineSink& out, Work work) {
  member_ = &member;
  out_ = &out;
  try {
    work();
  } catch (Fault& fault) {
    if (fault.instant == 0) throw;
    const Int waited = fault.instant - member.rows - 1;
    fault.leave(
        fmt::format("the monitor for {}, at its event {}", member.life.json.view(), fault.instant));
    const bool is_waiting = waited >= 0 && waited < length(member.waiting);
    fault.instant = is_waiting ? member.waiting[waited] : member.life.last;
    throw;
  }
}

void KeyTable::feed(const String& key, const void* event, Instant instant, LineSink& out,
                    size_t others) {
  const auto [entry, is_new] = members_.find_or_add(key);
  if (is_new) {
    if (const uint64_t most = context_.settings().max_instances; size() + others > most) {
      Fault fault(
          fmt::format("there would be more than the {} keys that --max-instances allows", most));
      fault.instant = instant;
      throw std::move(fault);
    }
    keys_.read(event, instant);
    entry->second = std::make_unique<Member>(Member{{key, String(keys_.json()), instant}});
    start(*entry->second);
  }
  Member& member = *entry->second;
  member.life.last = instant;
  ++member.life.events;
  on_behalf_of(member, out, [&] {
    bool has_ended = false;
    try {
      has_ended = step(member, event, instant);
    } catch (const HistoryNotSaved&) {
      has_ended = feed_again(member);
    }
    if (!has_ended) return mark_fed(member);
    end(member);
    unmark_fed(member);
    members_.erase(key);
  });
}

void KeyTable::start(Member& member) {
  member.monitor = program_.start(context_);
  if (program_.partition->until != nullptr)
    member.until = program_.partition->until->start(context_);
}

void KeyTable::mark_fed(Member& member) {
  if (!program_.partition->looks_ahead || member.place_in_fed) return;
  member.place_in_fed = fed_.size();
  fed_.push_back(&member);
}

void KeyTable::unmark_fed(Member& member) {
  if (!member.place_in_fed) return;
  fed_.back()->place_in_fed = member.place_in_fed;
  fed_[*member.place_in_fed] = fed_.back();
  fed_.pop_back();
  member.place_in_fed.reset();
}

// Whether `until` holds.
bool KeyTable::step(Member& member, const void* event, Instant instant) {
  member.waiting.push_back(instant);
  member.monitor->consume(event, 1, *this);
  // A row is never tried early just because input pauses: the order must not depend on timing.
  if (program_.partition->is_unbounded) member.monitor->idle(*this);
  if (member.until == nullptr) return false;
  return *static_cast<const bool*>(
      view_boxes(program_.partition->until->shape(), member.until->feed(event)));
}

bool KeyTable::feed_again(Member& member) {
  start(member);
  member.waiting = {};
  member.rows = 0;
  bool has_ended = false;
  refetch_(member.life,
           [&](const void* event, Instant instant) { has_ended = step(member, event, instant); });
  return has_ended;
}

void KeyTable::end(Member& member) {
  try {
    member.monitor->finish(*this);
  } catch (const HistoryNotSaved&) {
    feed_again(member);
    member.monitor->finish(*this);
  }
  if (mode_ == Rows::Last) out_->line(member.life.last, member.latest_line);
}

void KeyTable::raise_alerts(std::span<KeyTable* const> tables, LineSink& out) {
  Transcript alerts;
  for (KeyTable* table : tables) {
    while (!table->fed_.empty()) {
      Member& member = *table->fed_.back();
      table->unmark_fed(member);
      table->on_behalf_of(member, alerts, [&] { member.monitor->raise_alerts(*table); });
    }
  }
  alerts.pass_on_by_instant(out);
}

void KeyTable::finish(std::span<KeyTable* const> tables, LineSink& out) {
  std::vector<std::pair<KeyTable*, Member*>> unfinished;
  for (KeyTable* table : tables) {
    for (const auto& [key, member] : table->members_) {
      const bool has_more = table->mode_ == Rows::Last || table->program_.partition->looks_ahead;
      if (has_more) unfinished.emplace_back(table, member.get());
    }
  }
  // In a fixed order, so that the same fault is always the first.
  std::ranges::sort(unfinished, {}, [](const auto& entry) { return entry.second->life.first; });
  Transcript lines;
  std::exception_ptr failure;
  try {
    for (const auto& [table, member] : unfinished) {
      table->on_behalf_of(*member, lines,
                          [table = table, member = member] { table->end(*member); });
    }
  } catch (const Fault&) {
    failure = std::current_exception();
  }
  lines.pass_on_by_instant(out);
  if (failure) std::rethrow_exception(failure);
  for (KeyTable* table : tables) {
    table->fed_.clear();
    table->members_ = {};
  }
}

void KeyTable::row(const void* row) {
  Member& member = *member_;
  const Instant instant = member.waiting[0];
  member.waiting.narrow(1, member.waiting.size());
  member.row = row;
  if (++member.rows <= member.rows_given) return;
  member.rows_given = member.rows;
  if (mode_ == Rows::None) return;

  line_.truncate(0);
  writer_.write(line_, row);
  if (mode_ == Rows::Changes && line_.view() == member.latest_line) return;
  if (mode_ != Rows::All) member.latest_line = line_.view();
  if (mode_ != Rows::Last) out_->line(instant, line_.view());
}

void KeyTable::alert(Instant instant, const String& message) {
  if (member_->rows < member_->rows_given) return;
  out_->keyed_alert(member_->waiting[instant - member_->rows - 1], member_->life.json, message);
}

void KeyTable::persist(std::span<KeyTable* const> tables, Archive& archive) {
  Int count = 0;
  for (const KeyTable* table : tables) count += std::ssize(table->members_);
  archive.number(count);
  if (!archive.is_loading()) {
    for (KeyTable* table : tables) {
      for (const auto& [key, member] : table->members_) {
        archive.value(kStringShape, &member->life.key);
        table->persist(*member, archive);
      }
    }
    return;
  }
  for (; count > 0; --count) {
    auto member = std::make_unique<Member>();
    archive.value(kStringShape, &member->life.key);
    KeyTable& table = *tables[table_for(member->life.key, tables.size())];
    table.start(*member);
    table.persist(*member, archive);
    table.mark_fed(*member);
    const String key = member->life.key;
    table.members_.find_or_add(key).first->second = std::move(member);
  }
}

void KeyTable::persist(Member& member, Archive& archive) const {
  archive.value(kStringShape, &member.life.json);
  archive.number(member.life.first);
  archive.number(member.life.last);
  archive.number(member.life.events);
  member.rows_given = archive.number(member.rows);
  for (Int i = 0; i < member.life.events - member.rows; ++i) {
    const Instant instant = archive.exchange(archive.is_loading() ? 0 : member.waiting[i]);
    if (archive.is_loading()) member.waiting.push_back(instant);
  }
  archive.text(member.latest_line);
  member.monitor->persist(archive);
  if (program_.partition->until != nullptr) member.until->persist(archive);
}

}  // namespace lola

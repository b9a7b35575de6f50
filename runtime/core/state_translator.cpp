#include "core/state_translator.h"

#include <algorithm>
#include <list>

#include "core/wire.h"
#include "lola/codec.h"
#include "lola/render.h"

namespace lola {
namespace {

template <class T>
const T& entry_at(const std::vector<T>& table, uint64_t index) {
  if (index >= table.size()) wire::fail_damaged();
  return table[index];
}

[[noreturn]] void refuse_changed(const std::string& what) {
  throw BadState("it was saved by a version of lolac in which " + what);
}

}  // namespace

// Follows what the `persist` methods of machines, Lookahead, Instance and the tables write.
class StateTranslator::Translation {
 public:
  using Machine = StateLayout::Machine;
  using Stream = StateLayout::Stream;

  Translation(const StateTranslator& owner, std::string_view& bytes, bool omits_history)
      : owner_(owner), rest_(bytes), omits_history_(omits_history) {}

  // Each takes one thing off the bytes, and appends it to `out` unless `wanted` is null. This one
  // gives the number of the machine's rows.
  Instant machine(const Machine& saved, const Machine* wanted, std::string& out) {
    const char* start = rest_.data();
    Progress progress;
    progress.arrived = progress.begun = progress.settled = progress.rows = number();
    if (saved.looks_ahead) {
      for (Instant* frontier : {&progress.begun, &progress.settled, &progress.rows})
        *frontier = number();
    }
    out.append(start, rest_.data());

    const Instant first_event = progress.oldest(saved.event_depth);
    if (wanted != nullptr && progress.oldest(wanted->event_depth) < first_event)
      refuse_changed("it kept fewer events");
    for (Instant at = first_event; at <= progress.arrived; ++at) {
      const std::string_view bytes = event(saved);
      if (wanted != nullptr && at >= progress.oldest(wanted->event_depth)) out += bytes;
    }

    std::vector<Contents> taken;
    for (size_t i = 0; i < saved.streams.size(); ++i) {
      const Stream* match = wanted != nullptr ? owner_.matches(saved, *wanted)[i] : nullptr;
      taken.push_back(stream(saved.streams[i], match, progress));
    }
    if (wanted == nullptr) return progress.rows;
    for (const StateLayout::Summary& summary : owner_.saved_.summaries)
      summarise(summary, saved, progress, taken);

    std::vector<Contents> contents(wanted->streams.size());
    for (size_t i = 0; i < taken.size(); ++i) {
      if (const Stream* match = owner_.matches(saved, *wanted)[i])
        contents[match - wanted->streams.data()] = std::move(taken[i]);
    }
    for (size_t i = 0; i < contents.size(); ++i)
      write(wanted->streams[i], contents[i], progress, out);
    return progress.rows;
  }

  void instance(const Machine& saved, const Machine* wanted, std::string& out) {
    const bool has_value = machine(saved, wanted, out) > 0;
    const char* start = rest_.data();
    if (has_value) value(saved.value);
    if (saved.looks_ahead && number() != 0) number();
    out.append(start, rest_.data());
  }

 private:
  struct Progress {
    Instant oldest(Int lookback) const {
      return std::max<Instant>(1, std::min(settled, rows) + 1 - lookback);
    }
    Instant first_of_past(Int count) const { return std::max<Instant>(1, begun + 1 - count); }

    Instant arrived, begun, settled, rows;
  };

  // What was saved of one stream.
  struct Contents {
    std::map<Instant, std::string_view> values;
    std::list<std::string> summaries;  // that some of the values lie in
    std::string instances;
    std::string_view history;
  };

  Contents stream(const Stream& saved, const Stream* wanted, const Progress& progress) {
    Contents contents;
    for (Instant at = progress.first_of_past(saved.past); at <= progress.begun; ++at) {
      contents.values[at] = value(saved.type);
    }
    for (Instant at = progress.oldest(saved.timeline.value_or(0));
         saved.timeline && at <= progress.arrived; ++at) {
      if (number() != 0) contents.values[at] = value(saved.type);
    }
    if (saved.instances) {
      const Machine& inner = entry_at(owner_.saved_.machines, *saved.instances);
      const bool is_wanted = wanted != nullptr && wanted->instances;
      const Int count = number();
      put(count, contents.instances);
      for (Int i = 0; i < count; ++i) {
        contents.instances += value(inner.key);
        instance(inner, is_wanted ? &owner_.wanted_.machines[*wanted->instances] : nullptr,
                 contents.instances);
      }
    }
    if (saved.has_history) contents.history = history();
    return contents;
  }

  // Gives the window a value at each waiting instant at which it lacks one and the parts have
  // theirs.
  void summarise(const StateLayout::Summary& summary, const Machine& saved,
                 const Progress& progress, std::vector<Contents>& taken) const {
    const auto position = [&](uint64_t meaning) -> size_t {
      return std::ranges::find(saved.streams, meaning, &Stream::meaning) - saved.streams.begin();
    };
    const size_t window = position(summary.window);
    for (Instant at = progress.oldest(0); window < taken.size() && at <= progress.begun; ++at) {
      const auto is_known = [&](uint64_t meaning) {
        return position(meaning) < taken.size() && taken[position(meaning)].values.contains(at);
      };
      if (is_known(summary.window) || !std::ranges::all_of(summary.parts, is_known)) continue;
      const StateLayout::Type& list_type =
          entry_at(owner_.saved_.types, saved.streams[window].type);
      const StateLayout::TypeIndex element = entry_at(entry_at(list_type.variants, 0), 0);
      std::string& list = taken[window].summaries.emplace_back(1, '\0');  // starts with its length
      for (const uint64_t part : summary.parts) {
        std::string_view bytes = taken[position(part)].values.at(at);
        // The length of a list and the tag of a Maybe are both 0 if it is empty.
        if (saved.streams[position(part)].type != element && wire::take_varint(bytes) == 0)
          continue;
        list += Translation(owner_, bytes, omits_history_).value(element);
        ++list[0];
      }
      taken[window].values[at] = list;
    }
  }

  static void write(const Stream& wanted, const Contents& contents, const Progress& progress,
                    std::string& out) {
    const auto require = [&](bool is_there) {
      if (!is_there) refuse_changed("'" + printable(wanted.title) + "' had another meaning");
    };
    for (Instant at = progress.first_of_past(wanted.past); at <= progress.begun; ++at) {
      require(contents.values.contains(at));
      out += contents.values.at(at);
    }
    const Instant computed = wanted.is_on_demand ? progress.settled : progress.begun;
    for (Instant at = progress.oldest(wanted.timeline.value_or(0));
         wanted.timeline && at <= progress.arrived; ++at) {
      const bool is_known = contents.values.contains(at);
      require(is_known || at > computed);
      put(is_known, out);
      if (is_known) out += contents.values.at(at);
    }
    // Before the first event, a table or a history that is new lacks nothing.
    const auto write_part = [&](std::string_view bytes) {
      require(!bytes.empty() || progress.arrived == 0);
      if (bytes.empty()) put(0, out);
      out += bytes;
    };
    if (wanted.instances) write_part(contents.instances);
    if (wanted.has_history) write_part(contents.history);
  }

  static void put(Int number, std::string& out) { encode(out, kIntShape, &number); }

  Int number() {
    Int number = 0;
    decode(rest_, kIntShape, &number);
    return number;
  }

  std::string_view value(StateLayout::TypeIndex index) {
    using Encoding = StateLayout::Type::Kind;
    const char* start = rest_.data();
    const StateLayout::Type& type = entry_at(owner_.saved_.types, index);
    const auto variant = [&](uint64_t tag) {
      for (const StateLayout::TypeIndex field : entry_at(type.variants, tag)) value(field);
    };
    switch (type.kind) {
      case Encoding::Varint:
        wire::take_varint(rest_);
        break;
      case Encoding::Double:
        wire::take_bytes(rest_, sizeof(double));
        break;
      case Encoding::Text:
        wire::take_text(rest_);
        break;
      case Encoding::Variants:
        variant(type.variants.size() > 1 ? wire::take_varint(rest_) : 0);
        break;
      case Encoding::Collection:
        for (uint64_t left = wire::take_varint(rest_); left > 0; --left) variant(0);
        break;
    }
    return {start, rest_.data()};
  }

  std::string_view event(const Machine& saved) {
    const char* start = rest_.data();
    for (const StateLayout::Field& field : saved.fields) {
      if (!field.may_be_absent || wire::take_varint(rest_) == 0) value(field.type);
    }
    return {start, rest_.data()};
  }

  // As History::persist writes it: its last instant, or else its name, its first instant, and marks
  // of two numbers each.
  std::string_view history() {
    const char* start = rest_.data();
    const auto skip = [&](Int count) {
      for (; count > 0; --count) number();
    };
    if (number() != 0) {
      skip(omits_history_ ? 1 : 4);
      if (!omits_history_) skip(2 * number());
    }
    return {start, rest_.data()};
  }

  const StateTranslator& owner_;
  std::string_view& rest_;
  bool omits_history_;
};

StateTranslator::StateTranslator(StateLayout saved, StateLayout wanted)
    : saved_(std::move(saved)), wanted_(std::move(wanted)) {
  for (const auto& [name, version] : wanted_.operators) {
    const auto old = std::ranges::find(saved_.operators, name, &StateLayout::Operator::name);
    if (old != saved_.operators.end() && old->version != version)
      refuse_changed("'" + printable(name) + "' had another meaning");
  }
}

const StateTranslator::Matches& StateTranslator::matches(const StateLayout::Machine& saved,
                                                         const StateLayout::Machine& wanted) const {
  const auto [entry, is_new] = matches_.try_emplace({&saved, &wanted}, saved.streams.size());
  Matches& found = entry->second;
  if (!is_new) return found;
  if (saved.looks_ahead != wanted.looks_ahead) refuse_changed("it looked ahead differently");
  // The history and the digests of the trace are in the order of the fields too.
  if (!std::ranges::equal(saved.fields, wanted.fields, {}, &StateLayout::Field::name,
                          &StateLayout::Field::name))
    refuse_changed("it read other fields");

  // Streams with one meaning come in the same order in both.
  std::multimap<uint64_t, const StateLayout::Stream*> unmatched;
  for (const StateLayout::Stream& stream : wanted.streams)
    unmatched.emplace(stream.meaning, &stream);
  for (size_t i = 0; i < saved.streams.size(); ++i) {
    const auto [first, end] = unmatched.equal_range(saved.streams[i].meaning);
    if (first != end) found[i] = unmatched.extract(first).mapped();
  }
  return found;
}

std::string StateTranslator::translate(Archive::Root root, std::string_view& bytes,
                                       bool omits_history) const {
  Translation translation(*this, bytes, omits_history);
  std::string out;
  if (root == Archive::Root::Main) {
    translation.machine(entry_at(saved_.machines, 0), &wanted_.machines.front(), out);
  } else {
    translation.instance(entry_at(saved_.machines, saved_.until.value_or(UINT32_MAX)),
                         &wanted_.machines[*wanted_.until], out);
  }
  return out;
}

}  // namespace lola

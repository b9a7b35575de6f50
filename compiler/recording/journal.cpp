#include "recording/journal.h"

namespace lolac::recording {
namespace {

const lola::Shape& margin_shape_for(ir::Graph& graph, std::optional<ir::NodeId> note) {
  TypeTable& types = graph.types;
  const TypeId number = types.make(TypeKind::Int);
  const TypeId noted = note ? graph.type_of(*note) : types.make(TypeKind::Tuple);
  return graph.shapes.of(
      types.make(TypeKind::Tuple, {number, types.make(TypeKind::String), number, number, noted}));
}

Value margin_of(const Origin& origin, const Value& note) {
  return Record{0, ValueList::of(static_cast<Int>(origin.kind), origin.source, origin.number,
                                 origin.line, note)};
}

Origin origin_in(const ValueList& margin) {
  return {static_cast<Origin::Kind>(margin[0].as<Int>()), margin[1].as<String>(),
          margin[2].as<Int>(), margin[3].as<Int>(), /*is_recalled=*/true};
}

String source_of(const lola::Trace& trace) {
  std::string source;
  for (const String& word : trace.words) source.append(source.empty() ? "" : " ") += word.view();
  return String(source);
}

}  // namespace

Journal::Journal(Setup& setup, ir::MachineId reader, std::optional<ir::NodeId> note)
    : context_(setup.context),
      schema_(setup.world.schema(reader)),
      margin_shape_(margin_shape_for(setup.graph, note)) {}

void Journal::record(Instant instant, const Event& event, const Value& note) {
  const Value margin = margin_of(event.origin, note);
  log_.record(context_, instant, schema_, &event.record, {&margin_shape_, &margin});
}

void Journal::record_under(const lola::Shape& key_shape, const ValueList& keys, Instant instant,
                           const Event& event, const Value& note) {
  const Value margin = margin_of(event.origin, note);
  log_.record_under({&key_shape, keys.begin(), keys.size(), sizeof(Value)}, context_, instant,
                    schema_, &event.record, {&margin_shape_, &margin});
}

Past::Past(Setup& setup, const lola::Trace& trace, ir::MachineId reader, Journal* journal,
           Instant latest, lola::Reflected key)
    : setup_(setup),
      journal_(journal),
      replay_(setup.context, trace, setup.world.schema(reader),
              journal != nullptr ? journal->events(latest, key) : lola::OwnEvents{}),
      external_{.kind = Origin::Kind::External, .source = source_of(trace), .is_recalled = true} {}

SharedEvent Past::next() {
  Record record = setup_.blank_event();
  if (!replay_.next(&record)) return nullptr;
  if (!replay_.is_own()) {
    ++external_.number;
    return std::make_shared<Event>(Event{std::move(record), external_});
  }
  Value margin;
  replay_.read_note(journal_->margin_shape(), &margin);
  const ValueList parts = parts_of(margin);
  note_ = parts[parts.size() - 1];
  return std::make_shared<Event>(Event{std::move(record), origin_in(parts)});
}

}  // namespace lolac::recording

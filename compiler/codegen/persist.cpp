#include "codegen/persist.h"

#include "support/overloaded.h"

namespace lolac::codegen {
namespace {

using namespace ir;

class PersistEmitter {
 public:
  explicit PersistEmitter(MachineLayout& layout)
      : layout_(layout),
        unit_(layout.unit),
        latest_(layout.looks_ahead() ? "trace.begun()" : "instant") {}

  Lines emit() && {
    if (layout_.looks_ahead()) {
      lines_.add("trace.persist(archive, schema(), {});", layout_.machine_plan.event_depth);
    } else {
      lines_.add("archive.number(instant);");
    }
    for (const analysis::SavedStream& saved : layout_.machine_plan.saved) {
      persist_values(saved);
      std::visit(Overloaded{
                     [&](const Over& over) { persist_table(saved, over); },
                     [&](const Log&) { lines_.add("log.persist(archive);"); },
                     [](const AnyOf<InputId, Equation> auto&) {},
                 },
                 stream(saved.id).definition);
    }
    if (layout_.rebuilds_in_step()) lines_.add("has_resumed |= archive.is_loading();");
    Lines out;
    if (layout_.machine.kind != Machine::Kind::Main) {
      out.add("static const lola::Shape& value_shape() {{ return {}; }}",
              shape(layout_.machine.outputs[0]));
    }
    out.block("[[gnu::cold]] void persist(lola::Archive& archive)", std::move(lines_));
    return out;
  }

 private:
  const Stream& stream(StreamId id) const { return unit_.program.streams[id]; }
  std::string shape(StreamId id) { return unit_.data.shape(stream(id).type); }
  bool holds(StreamId id) const { return stream(id).change == Change::Holds; }

  void persist_values(const analysis::SavedStream& saved) {
    const std::string& stem = layout_.stem(saved.id);
    if (saved.past > 0 && holds(saved.id)) {
      lines_.add("if ({} > 0) archive.value({}, &{}_);", latest_, shape(saved.id), stem);
    } else if (saved.past > 0) {
      lines_.add("{}_past.persist(archive, {}, {});", stem, shape(saved.id), latest_);
    }
    if (saved.timeline) {
      lines_.add("trace.persist(archive, {}, {}_values, {});", shape(saved.id), stem,
                 *saved.timeline);
    }
  }

  void persist_table(const analysis::SavedStream& saved, const Over& over) {
    const std::string table = layout_.stem(saved.id) + "_table";
    lines_.add("{}.persist(archive);", table);
    if (over.recalls) lines_.add("{}_log.persist(archive);", layout_.stem(saved.id));
    if (unit_.graph.kind_of(over.parameters) != TypeKind::Set) return;
    Lines reload;
    if (!saved.key_set) {
      reload.add("{}.follow_own_keys();", table);
    } else if (holds(*saved.key_set)) {
      reload.add("{}_ = {}.follow_own_keys();", layout_.stem(*saved.key_set), table);
    } else {
      reload.add("{}_past.store({}, {}.follow_own_keys());", layout_.stem(*saved.key_set), latest_,
                 table);
    }
    const std::string has_values = saved.key_set ? fmt::format(" && {} > 0", latest_) : "";
    lines_.block(fmt::format("if (archive.is_loading(){})", has_values), std::move(reload));
  }

  MachineLayout& layout_;
  Unit& unit_;
  std::string latest_;  // the last instant of the streams in step
  Lines lines_;
};

}  // namespace

Lines emit_persist(MachineLayout& layout) { return PersistEmitter(layout).emit(); }

}  // namespace lolac::codegen

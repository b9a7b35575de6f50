#include "core/state_layout.h"

#include "lola/archive.h"

namespace lola {
namespace {

// Names the parts of a layout once, for both directions.
class LayoutCodec {
 public:
  explicit LayoutCodec(Archive archive) : archive_(archive) {}

  void persist(StateLayout& layout) {
    all(layout.types, layout.machines, layout.until, layout.operators);
    if (archive_.is_loading() ? !archive_.is_exhausted() : !layout.summaries.empty())
      persist(layout.summaries);
  }

 private:
  void all(auto&... parts) { (persist(parts), ...); }

  void persist(StateLayout::Type& type) { all(type.kind, type.variants); }
  void persist(StateLayout::Field& field) { all(field.name, field.type, field.may_be_absent); }
  void persist(StateLayout::Stream& stream) {
    all(stream.meaning, stream.title, stream.type, stream.is_on_demand, stream.past,
        stream.timeline, stream.instances, stream.has_history);
  }
  void persist(StateLayout::Machine& machine) {
    all(machine.looks_ahead, machine.event_depth, machine.fields, machine.streams, machine.key,
        machine.value);
  }

  void persist(StateLayout::Operator& used) { all(used.name, used.version); }
  void persist(StateLayout::Summary& summary) { all(summary.window, summary.parts); }

  void persist(std::string& text) { archive_.text(text); }

  template <class Number>
    requires std::is_scalar_v<Number>
  void persist(Number& number) {
    archive_.number(number);
  }

  template <class T>
  void persist(std::optional<T>& part) {
    if (archive_.exchange(part.has_value()) != 0) persist(part ? *part : part.emplace());
  }

  template <class T>
  void persist(std::vector<T>& parts) {
    const Int count = archive_.exchange(std::ssize(parts));
    for (Int i = 0; i < count; ++i)
      persist(archive_.is_loading() ? parts.emplace_back() : parts[i]);
  }

  Archive archive_;
};

}  // namespace

std::string StateLayout::encode() const {
  std::string bytes;
  StateLayout copy = *this;
  LayoutCodec(Archive::saving_to(bytes)).persist(copy);
  return bytes;
}

StateLayout StateLayout::decode(std::string_view bytes) {
  StateLayout layout;
  LayoutCodec(Archive::loading_from(bytes)).persist(layout);
  return layout;
}

}  // namespace lola

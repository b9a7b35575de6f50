#include "formats/json_layout.h"

#include <unordered_map>

#include "core/shapes.h"
#include "formats/json_decoder.h"

namespace lola {
namespace {

using Type = JsonToken::Type;

Action action_for(const Shape& shape) {
  if (shape.kind == Kind::Int) return Action::Int;
  if (shape.kind == Kind::Double) return Action::Double;
  if (shape.kind == Kind::String) return Action::String;
  return is_scalar(shape) ? Action::Scalar : Action::Compound;
}

class LayoutBuilder {
 public:
  LayoutBuilder(const JsonToken& root, Schema schema) : placed_(root.source.data()) {
    for (const Input& input : schema) {
      fix_path(root, input.path);
      const JsonToken* found = find_path(root, input.path);
      const bool is_absent = found == nullptr && !is_maybe(*input.slot.shape);
      if (!is_absent) bind(found, input.slot);
      if (may_be_absent(input)) {
        settings_.push_back({"", is_absent ? Action::SetTrue : Action::SetFalse, input.is_absent});
      }
    }
    if (schema.empty()) uses_[&root].is_fixed = true;
    place(root);
    for (const LayoutStep& setting : settings_) {
      add_step(root.source.end(), setting.action, setting.slot);
    }
    add_step(root.source.end(), Action::Accept, {});
  }

  std::vector<LayoutStep> take() && { return std::move(steps_); }

 private:
  struct Use {
    std::vector<Slot> slots;
    bool is_fixed = false;  // a look-up depends on its keys, or on its having none
  };

  // Marks every value that `find_path` may look into.
  void fix_path(const JsonToken& token, std::string_view path) {
    if (path.empty()) return;
    uses_[&token].is_fixed = true;
    if (token.type != Type::Object) return;
    for (const JsonToken& member : token) {
      if (path.starts_with(member.key) && path.substr(member.key.size()).starts_with('.')) {
        fix_path(member, path.substr(member.key.size() + 1));
      }
    }
  }

  void bind(const JsonToken* token, Slot slot) {
    if (token == nullptr) return settings_.push_back({"", Action::SetNothing, slot});
    if (slot.shape->kind == Kind::Maybe && is_record(*just_slot(*slot.shape).shape)) {
      return bind_optional_record(*token, slot);
    }
    if (!is_record(*slot.shape)) return uses_[token].slots.push_back(slot);
    uses_[token].is_fixed = true;
    for (const Field& field : slot.shape->variants[0].fields) {
      bind(find_member(*token, field.name), {field.slot.shape, slot.offset + field.slot.offset});
    }
  }

  // `null` and an object are two layouts.
  void bind_optional_record(const JsonToken& token, Slot slot) {
    uses_[&token].is_fixed = true;
    if (token.type == Type::Null) return bind(nullptr, slot);
    const Slot& record = just_slot(*slot.shape);
    bind(&token, {record.shape, slot.offset + record.offset});
    settings_.push_back({"", Action::SetJust, slot});
  }

  void place(const JsonToken& token) {
    const Use& use = uses_[&token];
    for (const Slot& slot : use.slots) {
      const bool is_last_use = !use.is_fixed && &slot == &use.slots.back();
      add_step(token.source.begin(), is_last_use ? action_for(*slot.shape) : Action::Peek, slot);
    }
    if (use.is_fixed) {
      for (const JsonToken& child : token) place(child);
      return;
    }
    if (use.slots.empty()) add_step(token.source.begin(), Action::Skip, {});
    placed_ = token.source.end();
  }

  void add_step(const char* literal_end, Action action, Slot slot) {
    steps_.push_back({std::string(placed_, literal_end), action, slot});
    placed_ = literal_end;
  }

  const char* placed_;  // the text before it is accounted for
  std::unordered_map<const JsonToken*, Use> uses_;
  std::vector<LayoutStep> steps_;
  std::vector<LayoutStep> settings_;  // steps that read nothing
};

}  // namespace

std::vector<LayoutStep> layout_of(const JsonToken& root, Schema schema) {
  return LayoutBuilder(root, schema).take();
}

}  // namespace lola

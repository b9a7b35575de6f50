#pragma once

#include <string>
#include <string_view>

#include "lola/shape.h"

namespace lola {

class StateTranslator;

// Saves a monitor's state, or loads it. Whatever has state has one `persist` method that names its
// parts to an Archive, so that the two directions cannot drift apart. docs/state-format.md has the
// bytes.
class Archive {
 public:
  static Archive saving_to(std::string& bytes) { return {&bytes, {}}; }
  // Reading past the end, or a value that is not one, throws a Fault.
  static Archive loading_from(std::string_view bytes) { return {nullptr, bytes}; }

  static constexpr int kLatestVersion = 2;
  int version = kLatestVersion;  // of the state format

  // For a monitor whose events can be fetched again: see HistoryNotSaved.
  bool omits_history = false;

  // For loading state that is laid out otherwise than this monitor's.
  const StateTranslator* translator = nullptr;

  bool is_loading() const { return out_ == nullptr; }
  bool is_exhausted() const { return rest_.empty(); }

  void value(const Shape& shape, void* value);
  void event(Schema schema, void* event);
  void text(std::string& text);

  // Any integer, Bool or enumeration. Each gives the value that the variable then has.
  template <class Number>
  Number number(Number& number) {
    return number = static_cast<Number>(exchange(static_cast<Int>(number)));
  }
  // Gives `number` when saving, and what was saved when loading.
  Int exchange(Int number);

  // A machine that no other one holds.
  enum class Root { Main, Until };
  template <class Machine>
  void machine(Root root, Machine& machine) {
    if (translator == nullptr) return machine.persist(*this);
    const std::string bytes = translate(root);
    Archive translated = loading_from(bytes);
    translated.omits_history = omits_history;
    machine.persist(translated);
  }

 private:
  Archive(std::string* out, std::string_view rest) : out_(out), rest_(rest) {}

  std::string translate(Root root);

  std::string* out_;
  std::string_view rest_;
};

}  // namespace lola

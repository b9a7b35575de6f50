#include "support/type.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace lolac {
namespace {

// Types share their parts, so the text of one can be exponentially longer than the type.
constexpr size_t kLongestShown = 400;

class TypePrinter {
 public:
  explicit TypePrinter(const TypeTable& types) : types_(types) {}

  std::string show(TypeId type) {
    print(type, Context::Top);
    if (text_.size() > kLongestShown) text_.replace(kLongestShown, std::string::npos, "...");
    return std::move(text_);
  }

 private:
  enum class Context { Top, Parameter, Argument };

  void print(TypeId id, Context context) {
    if (text_.size() > kLongestShown) return;
    const Type& type = types_[id];
    switch (type.kind) {
      case TypeKind::Variable:
        return print_variable(id);
      case TypeKind::List:
        return print_enclosed('[', type.arguments, ']');
      case TypeKind::Tuple:
        return print_enclosed('(', type.arguments, ')');
      case TypeKind::Function:
        return print_function(type, context != Context::Top);
      case TypeKind::Data:
        return print_applied(types_.declarations[DataId{type.identity}].name, type, context);
      default:
        return print_applied(name_of(type.kind), type, context);
    }
  }

  void print_variable(TypeId variable) {
    const size_t number = variables_.try_emplace(variable, variables_.size()).first->second;
    text_ += variable_name(number);
  }

  void print_enclosed(char open, const std::vector<TypeId>& parts, char close) {
    text_ += open;
    for (const TypeId& part : parts) {
      if (&part != &parts.front()) text_ += ", ";
      print(part, Context::Top);
    }
    text_ += close;
  }

  void print_function(const Type& type, bool parenthesise) {
    if (parenthesise) text_ += '(';
    print(type.arguments[0], Context::Parameter);
    text_ += " -> ";
    print(type.arguments[1], Context::Top);
    if (parenthesise) text_ += ')';
  }

  void print_applied(std::string_view name, const Type& type, Context context) {
    const bool parenthesise = context == Context::Argument && !type.arguments.empty();
    if (parenthesise) text_ += '(';
    text_ += name;
    for (const TypeId argument : type.arguments) {
      text_ += ' ';
      print(argument, Context::Argument);
    }
    if (parenthesise) text_ += ')';
  }

  const TypeTable& types_;
  std::map<TypeId, size_t> variables_;
  std::string text_;
};

// Remembers in `done` what it has rewritten, so that shared parts are visited once.
TypeId rewrite(TypeTable& types, TypeId id, const Substitution& substitution, Substitution& done) {
  if (types[id].arguments.empty()) {
    const auto replacement = substitution.find(id);
    return replacement == substitution.end() ? id : replacement->second;
  }
  if (const auto known = done.find(id); known != done.end()) return known->second;
  Type type = types[id];
  for (TypeId& argument : type.arguments) argument = rewrite(types, argument, substitution, done);
  return done[id] = types.intern(type);
}

}  // namespace

std::string_view name_of(TypeKind kind) {
  switch (kind) {
    case TypeKind::Bool:
      return "Bool";
    case TypeKind::Int:
      return "Int";
    case TypeKind::Double:
      return "Double";
    case TypeKind::String:
      return "String";
    case TypeKind::Set:
      return "Set";
    case TypeKind::Map:
      return "Map";
    case TypeKind::Trace:
      return "Trace";
    case TypeKind::Spec:
      return "Spec";
    default:
      return "";
  }
}

std::string variable_name(size_t number) {
  constexpr size_t kLetters = 26;
  const auto letter = static_cast<char>('a' + number % kLetters);
  return number < kLetters ? std::string(1, letter)
                           : fmt::format("{}{}", letter, number / kLetters);
}

TypeId TypeTable::intern(const Type& type) {
  const auto [entry, is_new] = interned_.try_emplace(type);
  if (is_new) entry->second = types_.add(type);
  return entry->second;
}

TypeId TypeTable::make(TypeKind kind, std::vector<TypeId> arguments) {
  return intern({kind, 0, std::move(arguments)});
}

TypeId TypeTable::fresh_variable() { return intern({TypeKind::Variable, variables_++, {}}); }

TypeId TypeTable::maybe(TypeId element) {
  return intern({TypeKind::Data, maybe_declaration.index, {element}});
}

TypeId TypeTable::substitute(TypeId type, const Substitution& substitution) {
  if (substitution.empty()) return type;
  Substitution done;
  return rewrite(*this, type, substitution, done);
}

const std::vector<Constructor>& TypeTable::constructors(TypeId id) {
  const auto [entry, is_new] = constructors_.try_emplace(id);
  std::vector<Constructor>& result = entry->second;
  if (!is_new) return result;

  const Type& type = types_[id];
  if (type.kind == TypeKind::Tuple) result.push_back({"", type.arguments, {}});
  if (type.kind != TypeKind::Data) return result;

  const DataType& declaration = declarations[DataId{type.identity}];
  Substitution arguments;
  for (size_t i = 0; i < type.arguments.size(); ++i) {
    arguments[declaration.parameters[i]] = type.arguments[i];
  }
  result = declaration.constructors;
  for (Constructor& constructor : result) {
    for (TypeId& field : constructor.fields) field = substitute(field, arguments);
  }
  return result;
}

bool TypeTable::is_maybe(TypeId type) const {
  return types_[type].kind == TypeKind::Data && types_[type].identity == maybe_declaration.index;
}

bool TypeTable::may_hold_either_zero(TypeId id) {
  const Type& type = (*this)[id];
  return (type.kind == TypeKind::Set || type.kind == TypeKind::Map) &&
         contains(type.arguments[0], TypeKind::Double);
}

bool TypeTable::contains(TypeId type, TypeKind kind) {
  std::set<TypeId> seen{type};
  std::vector<TypeId> pending{type};
  const auto visit = [&](const std::vector<TypeId>& parts) {
    std::copy_if(parts.begin(), parts.end(), std::back_inserter(pending),
                 [&](TypeId part) { return seen.insert(part).second; });
  };
  while (!pending.empty()) {
    const TypeId next = pending.back();
    pending.pop_back();
    if (types_[next].kind == kind) return true;
    if (types_[next].kind == TypeKind::Data) {
      for (const Constructor& constructor : constructors(next)) visit(constructor.fields);
    } else {
      visit(types_[next].arguments);
    }
  }
  return false;
}

std::string TypeTable::show(TypeId type) const { return TypePrinter(*this).show(type); }

}  // namespace lolac

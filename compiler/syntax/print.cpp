#include "syntax/print.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "support/overloaded.h"
#include "syntax/fixity.h"

namespace lolac::syntax {
namespace {

std::string quoted(const std::string& text) {
  std::string result = "\"";
  for (const char byte : text) {
    if (byte == '"' || byte == '\\') result += '\\';
    const auto code = static_cast<unsigned char>(byte);
    result += code < ' ' || code == 0x7F ? fmt::format("\\u{:04x}", code) : std::string(1, byte);
  }
  return result + '"';
}

std::string spelled(const Literal& literal) {
  const std::string text = std::visit(
      Overloaded{[](bool value) { return std::string(value ? "True" : "False"); },
                 [](int64_t value) { return std::to_string(value); },
                 [](double value) {
                   const std::string digits = fmt::format("{}", value);
                   return digits.find_first_of(".ei") == std::string::npos ? digits + ".0" : digits;
                 },
                 [](const std::string& value) { return quoted(value); }},
      literal);
  return text.front() == '-' ? "(" + text + ")" : text;
}

class Printer {
 public:
  Printer(const Ast& ast, std::ostream& out) : ast_(ast), out_(out) {}

  void print_file(const File& file) {
    if (file.format) out_ << "format " << file.format->name << '\n';
    lines(file.uses);
    for (const Quoted& header : file.cpp_headers) write("use cpp ", header, "\n");
    lines(file.data_types);
    lines(file.aliases);
    lines(file.foreigns);
    for (const DefinitionId id : file.definitions) write(keyword_of(ast_[id]), id, "\n");
    lines(file.streams);
    lines(file.triggers);
    if (const auto& partition = file.partition) {
      write("partition by ", partition->key, suffix(" until ", partition->until), "\n");
    }
    if (file.innerspec) {
      const auto& [type, name, parameters] = *file.innerspec;
      write("innerspec ", type, " ", name, trailing(parameters), "\n");
    }
    if (file.result)
      write("return ", file.result->value, suffix(" when ", file.result->when), "\n");
  }

 private:
  template <class Item>
  struct Joined {
    const std::vector<Item>& items;
    const char* separator;
  };

  // Each item after a space.
  template <class Item>
  struct Trailing {
    const std::vector<Item>& items;
  };

  template <class Item>
  struct Suffix {
    const char* lead;
    const std::optional<Item>& item;
  };

  template <class Item>
  static Joined<Item> joined(const std::vector<Item>& items, const char* separator = ", ") {
    return {items, separator};
  }
  template <class Item>
  static Trailing<Item> trailing(const std::vector<Item>& items) {
    return {items};
  }
  template <class Item>
  static Suffix<Item> suffix(const char* lead, const std::optional<Item>& item) {
    return {lead, item};
  }

  static const char* keyword_of(const Definition& definition) {
    if (std::holds_alternative<Signature>(definition.form)) return "";
    const auto* equation = std::get_if<Equation>(&definition.form);
    return equation != nullptr && !equation->clause.patterns.empty() ? "fun " : "const ";
  }

  template <class... Parts>
  void write(const Parts&... parts) {
    (put(parts), ...);
  }
  template <class Item>
  void lines(const std::vector<Item>& items) {
    for (const Item& item : items) write(item, "\n");
  }
  template <class Item>
  void put(const Joined<Item>& list) {
    for (const Item& item : list.items)
      write(&item == list.items.data() ? "" : list.separator, item);
  }
  template <class Item>
  void put(const Trailing<Item>& list) {
    for (const Item& item : list.items) write(" ", item);
  }
  template <class Item>
  void put(const Suffix<Item>& part) {
    if (part.item) write(part.lead, *part.item);
  }
  template <class... Forms>
  void put(const std::variant<Forms...>& form) {
    std::visit([&](const auto& held) { put(held); }, form);
  }
  template <class Value>
  void put(const Field<Value>& field) {
    write(field.name, " = ", field.value);
  }

  void put(const char* text) { out_ << text; }
  void put(const Literal& literal) { out_ << spelled(literal); }
  void put(const Name& name) {
    out_ << (is_operator(name.text) ? "(" + name.spelled() + ")" : name.spelled());
  }

  // Declarations.

  void put(const Use& use) {
    write("use ",
          use.kind == Use::Kind::Library     ? "library "
          : use.kind == Use::Kind::Innerspec ? "innerspec "
                                             : "haskell ",
          use.name, suffix(" as ", use.nickname));
  }
  void put(const Quoted& text) { out_ << quoted(text.text); }
  void put(const Foreign& foreign) {
    write("foreign ", foreign.name, " :: ", foreign.type, " = ", foreign.target);
  }
  void put(const DataType& data) {
    write("data ", data.name, trailing(data.parameters), " = ", joined(data.constructors, " | "));
  }
  void put(const DataType::Constructor& constructor) {
    put(constructor.name);
    if (constructor.field_names.empty()) return put(trailing(constructor.fields));
    for (size_t i = 0; i < constructor.fields.size(); ++i) {
      write(i == 0 ? " {" : ", ", constructor.field_names[i], " :: ", constructor.fields[i]);
    }
    put("}");
  }
  void put(const Alias& alias) {
    write("type ", alias.name, trailing(alias.parameters), " = ", alias.type);
  }
  void put(const Stream& stream) {
    const auto& [type, name, parameters] = stream.header;
    for (const Attribute& attribute : stream.attributes)
      write("@", attribute.name, " ", attribute.value, "\n");
    if (stream.role == Stream::Role::Input) {
      write("input ", type, " ", name, trailing(parameters));
      if (stream.body) write(" from ", stream.body->alternatives.front().result);
      return;
    }
    write(stream.role == Stream::Role::Output ? "output " : "define ", type, " ", name,
          trailing(parameters));
    put_body(*stream.body, " = ");
  }
  void put(const Parameter& parameter) { write("<", parameter.type, " ", parameter.pattern, ">"); }
  void put(const Trigger& trigger) {
    write("trigger ", trigger.condition, " => ", trigger.message);
  }

  void put(const Type& type) {
    switch (type.kind) {
      case Type::Kind::List:
        return write("[", type.arguments.front(), "]");
      case Type::Kind::Tuple:
        return write("(", joined(type.arguments), ")");
      case Type::Kind::Function:
        return write("(", joined(type.arguments, " -> "), ")");
      default:
        return put_applied(type.name, type.arguments);
    }
  }
  template <class Head, class Argument>
  void put_applied(const Head& head, const std::vector<Argument>& arguments) {
    if (arguments.empty()) return put(head);
    write("(", head, trailing(arguments), ")");
  }

  // Definitions.

  void put(DefinitionId id) { put(ast_[id].form); }
  void put(const Signature& signature) { write(signature.name, " :: ", signature.type); }
  void put(const Equation& equation) {
    write(equation.name, trailing(equation.clause.patterns));
    put_body(equation.clause.body, " = ");
  }
  void put(const PatternBinding& binding) {
    put(binding.pattern);
    put_body(binding.body, " = ");
  }
  void put(const Clause& clause) {
    put(joined(clause.patterns, " "));
    put_body(clause.body, " -> ");
  }
  void put_body(const Body& body, const char* sign) {
    for (const auto& [guards, result] : body.alternatives) {
      write(guards.empty() ? "" : " | ", joined(guards), sign, result);
    }
    if (!body.where.empty()) write(" where {", joined(body.where, "; "), "}");
  }

  // Patterns.

  void put(PatternId id) { write(ast_[id].is_lazy ? "~" : "", ast_[id].form); }
  void put(const Pattern::Wildcard& /*pattern*/) { put("_"); }
  void put(const Pattern::Bind& bind) { write(bind.name, suffix("@", bind.inner)); }
  void put(const Pattern::Construct& pattern) {
    put_applied(pattern.constructor, pattern.arguments);
  }
  void put(const Pattern::Record& record) {
    write(record.constructor, " {", joined(record.fields), "}");
  }
  void put(const Pattern::Tuple& tuple) { write("(", joined(tuple.components), ")"); }
  void put(const Pattern::List& list) {
    if (!list.tail) return write("[", joined(list.elements), "]");
    write("(", joined(list.elements, " : "), " : ", *list.tail, ")");
  }
  void put(const Pattern::Annotated& pattern) {
    write("(", pattern.inner, " :: ", pattern.type, ")");
  }

  // Expressions.

  void put(ExprId id) {
    // Parentheses decide where an access after a stream's argument belongs, so these are kept.
    const Expr& expr = ast_[id];
    const bool keeps = expr.is_parenthesised && std::holds_alternative<Access>(expr.form);
    write(keeps ? "(" : "", expr.form, keeps ? ")" : "");
  }
  void put(const Variable& variable) { put(variable.name); }
  void put(const ConstructorName& constructor) { put(constructor.name); }
  void put(const TupleConstructor& tuple) {
    out_ << '(' << std::string(tuple.size - 1, ',') << ')';
  }
  void put(const Apply& apply) { put_applied(apply.function, apply.arguments); }
  void put(const Infix& infix) {
    const auto* variable = std::get_if<Variable>(&ast_[infix.op].form);
    put("(");
    if (infix.left) write(*infix.left, " ");
    if (variable != nullptr && is_operator(variable->name.text)) {
      out_ << variable->name.spelled();
    } else {
      write("`", infix.op, "`");
    }
    write(suffix(" ", infix.right), ")");
  }
  void put(const Negate& negate) { write("(- ", negate.operand, ")"); }
  void put(const Lambda& lambda) { write("(\\", lambda.clause, ")"); }
  void put(const Let& let) {
    write("(let {", joined(let.definitions, "; "), "} in ", let.body, ")");
  }
  void put(const If& choice) {
    write("(if ", choice.condition, " then ", choice.then, " else ", choice.otherwise, ")");
  }
  void put(const Case& choice) {
    write("(case ", choice.subject, " of {", joined(choice.branches, "; "), "})");
  }
  void put(const Tuple& tuple) { write("(", joined(tuple.components), ")"); }
  void put(const List& list) { write("[", joined(list.elements), "]"); }
  void put(const Range& range) {
    write("[", range.first, suffix(", ", range.second), " .. ", range.last, "]");
  }
  void put(const Comprehension& list) {
    write("[", list.element, " | ", joined(list.qualifiers), "]");
  }
  void put(const Generator& generator) { write(generator.pattern, " <- ", generator.source); }
  void put(const Condition& guard) { put(guard.holds); }
  void put(const LocalDefinitions& locals) {
    write("let {", joined(locals.definitions, "; "), "}");
  }
  void put(const Record& record) { write("(", record.target, " {", joined(record.fields), "})"); }
  void put(const Access& access) { write(access.target, "[", access.form, "]"); }
  void put(const Access::Now& /*now*/) { put("now"); }
  void put(const Access::Offset& offset) { write(offset.offset, "|", offset.fallback); }
  void put(const Access::Slice& slice) { write(":", slice.length); }
  void put(const Over& over) {
    write("(", over.stream, over.is_maybe ? " `mover` " : " `over` ", over.parameters,
          suffix(" `updating` ", over.updating), suffix(" `when` ", over.when),
          suffix(" `withInit` ", over.past), ")");
  }
  void put(const WithTrace& run) { write("(", run.spec, " `withTrace` ", run.trace, ")"); }
  void put(const Annotated& annotated) { write("(", annotated.inner, " :: ", annotated.type, ")"); }

  const Ast& ast_;
  std::ostream& out_;
};

}  // namespace

void print(const Modules& modules, std::ostream& out) {
  Printer(modules.ast, out).print_file(modules.all[modules.main].file);
}

std::string canonical_text(const Ast& ast, File file) {
  const auto name_of = [](const auto& declaration) { return declaration.name.text; };
  std::ranges::stable_sort(file.uses, {}, name_of);
  std::ranges::stable_sort(file.data_types, {}, name_of);
  std::ranges::stable_sort(file.aliases, {}, name_of);
  std::ranges::stable_sort(file.foreigns, {}, name_of);
  std::ranges::stable_sort(file.definitions, {}, [&](DefinitionId id) {
    return std::visit(Overloaded{[](const PatternBinding&) { return std::string(); }, name_of},
                      ast[id].form);
  });
  std::ranges::stable_sort(file.streams, {}, [&](const Stream& stream) {
    return std::pair(stream.role,
                     stream.role == Stream::Role::Output ? "" : name_of(stream.header));
  });
  for (Stream& stream : file.streams) {
    std::erase_if(stream.attributes,
                  [](const Attribute& one) { return one.kind != Attribute::Kind::Version; });
  }
  std::ostringstream text;
  Printer(ast, text).print_file(file);
  return std::move(text).str();
}

}  // namespace lolac::syntax

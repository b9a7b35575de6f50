#include "codegen/foreign.h"

#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "codegen/frame.h"

namespace lolac::codegen {
namespace {

// lola/foreign.h describes what `callee` is.
class Wrapper {
 public:
  Wrapper(const ForeignInterface& foreign, ForeignId id, CppTypes& types)
      : function_(foreign.functions[id]),
        types_(types),
        name_(wrapper_name(foreign, id)),
        callee_(name_ + "_callee"),
        target_((function_.target.starts_with("::") ? "" : "::") + function_.target) {}

  std::string head() const {
    std::string parameters;
    for (size_t i = 0; i < function_.parameters.size(); ++i)
      parameters += fmt::format("const {}& x{}, ", types_.name(function_.parameters[i]), i);
    return fmt::format("[[maybe_unused]] {} {}({}lola::Site site)", types_.name(function_.result),
                       name_, parameters);
  }

  Lines part(Check check) const {
    Lines out;
    switch (check) {
      case Check::Name:
        out.add(
            "constexpr auto {} = [](auto take, auto... x) -> std::type_identity<decltype({})> {{",
            callee_, call());
        out.add("  return take({}), std::type_identity<decltype({})>();", call(), call());
        out.add("}};");
        break;
      case Check::Arguments:
        out.add("static_assert(lola::host::Takes<{}>);", callee_and_parameters());
        break;
      case Check::Result:
        out.add("static_assert(lola::host::Gives<{}, {}>);", types_.name(function_.result),
                callee_and_parameters());
        break;
      case Check::Call:
        out.block(head(), body());
        break;
      case Check::Signature:
        out.add("Reveal<decltype({})> {}_type;", target_, name_);
        break;
    }
    return out;
  }

 private:
  std::string call() const {
    return function_.parameters.empty() ? fmt::format("lola::host::evaluate({})", target_)
                                        : target_ + "(x...)";
  }

  std::string callee_and_parameters() const {
    std::string all = fmt::format("decltype({})", callee_);
    for (const TypeId parameter : function_.parameters) all += ", " + types_.name(parameter);
    return all;
  }

  Lines body() const {
    std::string arguments;
    for (size_t i = 0; i < function_.parameters.size(); ++i) arguments += fmt::format(", x{}", i);
    Lines out;
    out.add("return lola::host::call<{}>({}, site, {}{});", types_.name(function_.result),
            quote(function_.target), callee_, arguments);
    return out;
  }

  const ForeignFunction& function_;
  CppTypes& types_;
  std::string name_;
  std::string callee_;
  std::string target_;
};

Lines includes(std::span<const CppHeader> headers) {
  Lines out;
  for (const CppHeader& header : headers) {
    header.path.starts_with('/') ? out.add("#include \"{}\"", header.path)
                                 : out.add("#include <{}>", header.path);
  }
  return out;
}

Lines probe_start() {
  Lines out;
  out.add("#include \"lola/monitor.h\"");
  out.add("#include \"lola/foreign.h\"");
  return out;
}

}  // namespace

std::string wrapper_name(const ForeignInterface& foreign, ForeignId id) {
  return fmt::format("{}_foreign{}", Namer().stem(foreign.functions[id].name), id.index + 1);
}

Lines wrapper_declarations(const ForeignInterface& foreign, CppTypes& types, HostTypes& host) {
  Lines out;
  for (const ForeignId id : foreign.functions.ids()) {
    for (const TypeId parameter : foreign.functions[id].parameters) host.name(parameter);
    host.name(foreign.functions[id].result);
    out.add("{};", Wrapper(foreign, id, types).head());
  }
  return out;
}

Lines wrapper_definitions(const ForeignInterface& foreign, CppTypes& types) {
  Lines out = includes(foreign.headers), wrappers;
  for (const ForeignId id : foreign.functions.ids()) {
    const Wrapper wrapper(foreign, id, types);
    wrappers.gap();
    wrappers.append(wrapper.part(Check::Name));
    wrappers.append(wrapper.part(Check::Call));
  }
  out.gap();
  if (!wrappers.empty()) out.append(in_spec_namespace(std::move(wrappers)));
  return out;
}

std::string probe_file(Check check, ForeignId id) {
  return fmt::format("lolac-check-{}-of-{}.cpp", static_cast<int>(check), id.index);
}

std::string header_probe(const ForeignInterface& foreign, size_t count) {
  Lines out = probe_start();
  out.append(includes(std::span(foreign.headers).first(count)));
  return out.text();
}

std::string function_probe(const ForeignInterface& foreign, TypeTable& table, bool reveals) {
  CppTypes types(table);
  HostTypes host(types);
  Lines wrappers = wrapper_declarations(foreign, types, host), forms = host.forms();
  Lines declarations = runtime_names(), checks;
  declarations.add("using lola::host::Reveal;");
  declarations.append(types.declarations());
  declarations.append(std::move(wrappers));
  declarations.append(std::move(forms));
  for (const ForeignId id : foreign.functions.ids()) {
    for (const Check check :
         {Check::Name, Check::Arguments, Check::Result, Check::Call, Check::Signature}) {
      if (check == Check::Signature && !reveals) continue;
      checks.add("#line 1 \"{}\"", probe_file(check, id));
      checks.append(Wrapper(foreign, id, types).part(check));
    }
  }
  Lines out = probe_start();
  out.append(in_spec_namespace(std::move(declarations)));
  out.append(includes(foreign.headers));
  out.append(in_spec_namespace(std::move(checks)));
  return out.text();
}

std::string fitting_declaration(const ForeignFunction& function, TypeTable& table) {
  CppTypes types(table);
  HostTypes host(types);
  std::vector<std::string> parameters;
  parameters.reserve(function.parameters.size());
  for (const TypeId parameter : function.parameters) parameters.push_back(host.name(parameter));
  const std::string result = host.name(function.result);
  std::string text = host.definitions().text();
  std::ranges::replace(text, '\n', ' ');
  const auto repeats =
      std::ranges::unique(text, [](char a, char b) { return a == ' ' && b == ' '; });
  text.erase(repeats.begin(), repeats.end());
  return fmt::format("{}{} {}({});", text, result,
                     function.target.substr(function.target.rfind(':') + 1),
                     fmt::join(parameters, ", "));
}

}  // namespace lolac::codegen

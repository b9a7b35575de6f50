#include "explain/wording.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>

#include "core/utf8.h"
#include "lola/map_ops.h"
#include "lola/render.h"

namespace lolac::explain {
namespace {

constexpr size_t kLongestPhrase = 100;
constexpr size_t kLongestValue = 80;
constexpr size_t kMostElements = 6;

uint32_t length(Span span) { return span.end - span.begin; }

bool starts_declaration(std::string_view text, size_t offset) {
  return (offset == 0 || text[offset - 1] == '\n') && std::isalpha(text[offset] & 0xFF) != 0;
}

std::string on_one_line(std::string_view source) {
  std::string line;
  bool is_in_string = false;
  for (size_t i = 0; i < source.size(); ++i) {
    if (is_in_string || std::isspace(source[i] & 0xFF) == 0) {
      if (!is_in_string && source.substr(i).starts_with("-- ")) {
        i = std::min(source.find('\n', i), source.size());
        continue;
      }
      line += source[i];
      if (source[i] == '"') is_in_string = !is_in_string;
      if (is_in_string && source[i] == '\\' && i + 1 < source.size()) line += source[++i];
    } else if (!line.ends_with(' ')) {
      line += ' ';
    }
  }
  return line;
}

bool is_operator(char character) {
  return std::string_view("!#$%&*+./<=>?@^|-~:`").find(character) != std::string_view::npos;
}

// What one pair of parentheses encloses, unless they make a tuple.
std::optional<std::string_view> inside_parentheses(std::string_view source) {
  if (source.size() < 3 || source.front() != '(' || source.back() != ')') return std::nullopt;
  const std::string_view inside = source.substr(1, source.size() - 2);
  int depth = 0;
  for (const char character : inside) {
    depth += int{character == '(' || character == '['} - int{character == ')' || character == ']'};
    if (depth < 0 || (depth == 0 && character == ',')) return std::nullopt;
  }
  return inside;
}

}  // namespace

std::string excerpt(std::string_view text, size_t longest) {
  size_t end = 0;
  for (size_t count = 0; end < text.size() && end < 4 * longest; ++end) {
    if (!lola::utf8::is_continuation(text[end]) && count++ == longest) break;
  }
  return lola::printable(text.substr(0, end)) + (end < text.size() ? "…" : "");
}

Wording::Wording(const ir::Program& program, const Sources& sources, const ir::Phrases& phrases)
    : program_(program), graph_(*program.graph), sources_(sources), phrases_(phrases) {
  std::map<Span, std::set<std::vector<std::string>>> arguments_at;
  for (const auto& [node, written] : phrases) {
    const auto* read = graph_[node].as<ir::Read>();
    if (read == nullptr || read->offset != 0) continue;
    for (const auto& [span, is_name] : written) {
      if (is_name) continue;
      mentions_.try_emplace(read->stream, span);
      arguments_at[span].insert(program.streams[read->stream].arguments);
    }
  }
  for (const auto& [span, arguments] : arguments_at) {
    if (arguments.size() > 1) ambiguous_.insert(span);
  }
}

Span Wording::declaration(ir::StreamId stream) const {
  Span span = program_.streams[stream].span;
  const std::string_view text = sources_[span.file].text;
  while (span.begin > 0 && !starts_declaration(text, span.begin)) --span.begin;
  while (span.end < text.size() && !starts_declaration(text, span.end)) ++span.end;
  return span;
}

std::optional<Span> Wording::shortest(ir::NodeId node, bool is_name,
                                      std::optional<Span> scope) const {
  const auto written = phrases_.find(node);
  if (written == phrases_.end()) return std::nullopt;
  std::optional<Span> best;
  for (const auto& [span, names] : written->second) {
    const bool is_inside = !scope || (span.file == scope->file && span.begin >= scope->begin &&
                                      span.end <= scope->end);
    if (names == is_name && is_inside && (!best || length(span) < length(*best))) best = span;
  }
  return best;
}

std::optional<Span> Wording::phrase_within(ir::NodeId node, Span scope) const {
  return shortest(node, false, scope);
}

std::optional<Span> Wording::name_within(ir::NodeId node, Span scope) const {
  return shortest(node, true, scope);
}

std::optional<Span> Wording::phrase(ir::NodeId node, Span scope, Span declaration) const {
  for (const Span around : {scope, declaration}) {
    if (const std::optional<Span> found = phrase_within(node, around)) return found;
  }
  return shortest(node, false, std::nullopt);
}

std::string Wording::text(Span span) const {
  const std::string_view source = sources_.text(span);
  return excerpt(
      on_one_line(is_section(span) ? source : inside_parentheses(source).value_or(source)),
      kLongestPhrase);
}

bool Wording::is_section(Span span) const {
  const std::optional<std::string_view> inside = inside_parentheses(sources_.text(span));
  return inside && (is_operator(inside->front()) || is_operator(inside->back()));
}

std::string Wording::show(TypeId type, const Value& value) const {
  const Type& described = graph_.types[type];
  if (described.kind == TypeKind::Trace) return "a trace";
  const bool is_list = described.kind == TypeKind::List;
  if (!is_list && !value.is<ValueMap>())
    return excerpt(graph_.shapes.show(type, value), kLongestValue);

  const ValueList parts = parts_of(value);
  std::vector<std::string> shown;
  size_t room = kLongestValue;
  for (size_t i = 0; i < std::min(count_of(value), kMostElements) && room > 0; ++i) {
    std::string& element =
        shown.emplace_back(show(described.arguments[0], parts[is_list ? i : 2 * i]));
    if (described.kind == TypeKind::Map)
      element += ": " + show(described.arguments[1], parts[2 * i + 1]);
    room -= std::min(room, element.size());
  }
  if (shown.size() < count_of(value)) shown.push_back(fmt::format("… {} in all", count_of(value)));
  return fmt::format(fmt::runtime(is_list ? "[{}]" : "{{{}}}"), fmt::join(shown, ", "));
}

std::string Wording::place(ir::StreamId stream) const {
  const Span span = program_.streams[stream].span;
  return fmt::format("{}:{}", lola::printable(sources_[span.file].path),
                     sources_.position(span).line);
}

std::string Wording::title(ir::StreamId id) const {
  const ir::Stream& stream = program_.streams[id];
  if (is_declared(id) && stream.arguments.empty()) return stream.name;
  if (const auto at = mentions_.find(id); at != mentions_.end()) return mention(id, at->second);
  return is_declared(id) ? stream.name : "";
}

std::string Wording::mention(ir::StreamId id, Span span) const {
  const ir::Stream& stream = program_.streams[id];
  const auto is_literal = [](const std::string& argument) {
    return argument.starts_with('"') ||
           (!argument.empty() && std::islower(argument[0] & 0xFF) == 0 &&
            std::ranges::count(argument, ' ') == 0);
  };
  if (!ambiguous_.contains(span) || !is_declared(id) ||
      !std::ranges::all_of(stream.arguments, is_literal))
    return text(span);
  return excerpt(fmt::format("{} {}", stream.name, fmt::join(stream.arguments, " ")),
                 kLongestPhrase);
}

bool Wording::is_declared(ir::StreamId id) const {
  const ir::Stream& stream = program_.streams[id];
  return !is_standard(id) && sources_.text(stream.span) == stream.name;
}

bool Wording::is_standard(ir::StreamId id) const {
  return sources_[program_.streams[id].span.file].is_standard;
}

bool Wording::is_primitive(ir::StreamId id) const {
  const ir::Stream& stream = program_.streams[id];
  return stream.as<ir::Log>() != nullptr || (is_standard(id) && stream.name == "instantN");
}

void Wording::state(Step& step, TypeId type, const std::optional<Value>& value, const Focus& focus,
                    bool is_past) const {
  if (!value) {
    step.verb = "fails";
    return;
  }
  step.verb = is_past ? "was" : "is";
  if (!focus || !value->is<ValueMap>()) {
    step.value = show(type, *value);
    return;
  }
  const Type& container = graph_.types[type];
  const std::string key = show(container.arguments[0], *focus);
  const lola::Maybe<Value> entry = lola::lookup(*focus, value->as<ValueMap>());
  if (entry && container.kind == TypeKind::Map) {
    step.subject += " ! " + key;
    step.value = show(container.arguments[1], entry.value);
    return;
  }
  step.verb = fmt::format("{}{}", is_past ? "had" : "has", entry ? "" : " no");
  step.value = key;
}

}  // namespace lolac::explain

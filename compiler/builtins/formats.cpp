// What the libraries Text, Time and Network rest on: regular expressions, times and addresses.

#include "builtins/sections.h"
#include "lola/address.h"
#include "lola/control.h"
#include "lola/regex.h"
#include "lola/timestamp.h"

namespace lolac {
namespace {

// A built-in that faults if its first operand is malformed.
Builtin checking(Builtin::LiteralCheck check, Builtin builtin) {
  builtin.faults = Faults::Sometimes;
  builtin.check_literal = check;
  return builtin;
}

void check_pattern(const Value& pattern) { lola::regex_group_names(pattern.as<String>(), nullptr); }

template <auto Search>
Builtin search(std::string_view name, std::string_view type, std::string_view cpp) {
  const auto evaluate = [](In call) {
    return boxed(Search(text(call, 0), text(call, 1), call.site));
  };
  return checking(check_pattern, {name, type, cpp, evaluate});
}

Value group_names(In call) { return boxed(lola::regex_group_names(text(call, 0), call.site)); }

void complain(const Value& message) { lola::fail(message.as<String>().view(), nullptr); }
Value malformed(In call) { return lola::error<Value>(text(call, 0), call.site); }

Value show_address(In call) {
  lola::List<Int> words;
  for (const Value& word : call[0].as<ValueList>()) words.push_back(word.as<Int>());
  return lola::show_address(words);
}

}  // namespace

std::span<const Builtin> format_builtins() {
  constexpr std::string_view kTest = "String -> String -> Bool";
  static const Builtin kTable[] = {
      search<lola::regex_finds>("primRegexFinds", kTest, "lola::regex_finds(%0, %1, %site)"),
      search<lola::regex_spans>("primRegexSpans", kTest, "lola::regex_spans(%0, %1, %site)"),
      search<lola::regex_groups>("primRegexGroups", "String -> String -> [String]",
                                 "lola::regex_groups(%0, %1, %site)"),
      checking(check_pattern, {"primRegexGroupNames", "String -> [String]",
                               "lola::regex_group_names(%0, %site)", group_names}),

      // As `error`, for a library that finds its argument malformed: lolac warns if it can tell.
      checking(complain,
               {"primMalformed", "String -> String", "lola::error<%type>(%0, %site)", malformed}),

      {"primReadIsoTime", "String -> Maybe Double", "lola::read_iso_time(%0)",
       [](In call) { return boxed(lola::read_iso_time(text(call, 0))); }},
      {"primReadTimeAs", "String -> String -> Maybe Double", "lola::read_time_as(%0, %1)",
       [](In call) { return boxed(lola::read_time_as(text(call, 0), text(call, 1))); }},

      {"primReadAddress", "String -> [Int]", "lola::read_address(%0)",
       [](In call) { return boxed(lola::read_address(text(call, 0))); }},
      {"primShowAddress", "[Int] -> String", "lola::show_address(%0)", show_address},
  };
  return kTable;
}

}  // namespace lolac

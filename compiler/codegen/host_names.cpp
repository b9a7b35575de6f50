#include "codegen/host_names.h"

#include <algorithm>

#include "codegen/names.h"
#include "text/strings.h"

namespace lolac::codegen {
namespace {

// C++'s keywords, and the macros that nearly every program has.
constexpr std::string_view kReserved =
    " alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t"
    " char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr"
    " constinit continue decltype default delete do double dynamic_cast else enum explicit export"
    " extern false float for friend goto if inline int long mutable namespace new noexcept not"
    " not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires"
    " return short signed sizeof static static_assert static_cast struct switch template this"
    " thread_local throw true try typedef typeid typename typeof union unsigned using virtual void"
    " volatile wchar_t while xor xor_eq"
    " EOF NULL errno linux stderr stdin stdout unix ";

bool is_small(char c) { return c >= 'a' && c <= 'z'; }
bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

}  // namespace

bool is_host_name(std::string_view name) {
  const bool is_identifier =
      !name.empty() && !lola::is_digit(name[0]) && std::ranges::all_of(name, [](char c) {
        return is_small(c) || is_capital(c) || lola::is_digit(c) || c == '_';
      });
  const bool is_the_compilers =
      name.size() > 1 && name[0] == '_' && (name[1] == '_' || is_capital(name[1]));
  return is_identifier && !is_the_compilers &&
         kReserved.find(fmt::format(" {} ", name)) == std::string_view::npos;
}

std::vector<std::string> host_names(const std::vector<std::string>& wishes) {
  std::vector<std::string> names(wishes.size());
  std::set<std::string> taken;
  for (size_t i = 0; i < wishes.size(); ++i) {
    if (is_host_name(wishes[i]) && taken.insert(wishes[i]).second) names[i] = wishes[i];
  }
  for (size_t i = 0; i < wishes.size(); ++i) {
    if (!names[i].empty()) continue;
    names[i] = Namer().stem(wishes[i]);
    while (!is_host_name(names[i]) || !taken.insert(names[i]).second) names[i] += '_';
  }
  return names;
}

Lines shielded_from_macros(const std::vector<std::string>& names, Lines code) {
  Lines out, restore;
  for (const std::string& name : std::set(names.begin(), names.end())) {
    if (std::ranges::any_of(name, is_small)) continue;
    out.add("#pragma push_macro(\"{}\")", name);
    out.add("#undef {}", name);
    restore.add("#pragma pop_macro(\"{}\")", name);
  }
  out.append(std::move(code));
  out.append(std::move(restore));
  return out;
}

}  // namespace lolac::codegen

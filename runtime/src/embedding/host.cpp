#include <fmt/core.h>

#include "io/text.h"
#include "lola/foreign.h"

namespace lola::host {

void Bridge<String>::from_host(std::string_view host, String& value) {
  if (!is_utf8(host)) throw BadValue{"text that is not UTF-8"};
  value.assign(host);
}

void Bridge<String>::from_host(const char* host, String& value) {
  if (host == nullptr) throw BadValue{"a null pointer"};
  from_host(std::string_view(host), value);
}

void reject_input(const char* name, const BadValue& bad) {
  throw BadTrace(fmt::format("the input '{}' holds {}", name, bad.description));
}

void fail_call(const char* name, Site site) {
  // The cancellation of a thread unwinds like an exception, but is none and must go on.
  if (std::current_exception() == nullptr) throw;
  try {
    throw;
  } catch (const BadValue& bad) {
    fail(fmt::format("{} returned {}", name, bad.description), site);
  } catch (const std::exception& error) {
    fail(fmt::format("{} threw: {}", name, error.what()), site);
  } catch (...) {
    fail(fmt::format("{} threw something that is not a std::exception", name), site);
  }
}

}  // namespace lola::host

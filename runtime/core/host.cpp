
#include "core/utf8.h"
#include "lola/foreign.h"

namespace lola::host {

void Bridge<String>::from_host(std::string_view host, String& value) {
  if (!utf8::is_valid(host)) throw BadValue{"text that is not UTF-8"};
  value.assign(host);
}

void Bridge<String>::from_host(const char* host, String& value) {
  if (host == nullptr) throw BadValue{"a null pointer"};
  from_host(std::string_view(host), value);
}

void reject_input(const char* name, const BadValue& bad) {
  throw BadTrace(std::string("the input '") + name + "' holds " + bad.description);
}

void fail_call(const char* name, Site site) {
  // The cancellation of a thread unwinds like an exception, but is none and must go on.
  if (std::current_exception() == nullptr) throw;
  try {
    throw;
  } catch (const BadValue& bad) {
    fail(std::string(name) + " returned " + bad.description, site);
  } catch (const std::exception& error) {
    fail(std::string(name) + " threw: " + error.what(), site);
  } catch (...) {
    fail(std::string(name) + " threw something that is not a std::exception", site);
  }
}

}  // namespace lola::host

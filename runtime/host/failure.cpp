#include "host/failure.h"

#include "lola/fault.h"

namespace lola {

Failure Failure::current() {
  try {
    throw;
  } catch (const BadTrace& bad) {
    return {kBadInput, bad.message};
  } catch (const Fault& fault) {
    return {kFault, fault.describe()};
  } catch (const std::bad_alloc&) {
    return {kFault, "fault: out of memory"};
  } catch (const std::exception& error) {
    return {kFault, Fault(error.what()).describe()};
  }
}

}  // namespace lola

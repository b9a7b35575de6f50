#include "driver/installation.h"

namespace lolac::driver {

Installation Installation::locate() {
  const std::filesystem::path executable = std::filesystem::read_symlink("/proc/self/exe");
  const std::filesystem::path prefix = executable.parent_path().parent_path();
  return {executable,
          prefix / "share/lola/stdlib",
          prefix / "include",
          prefix / "lib/lola/precompiled",
          prefix / "lib/liblola.a",
          prefix / "lib/liblola_nats.a"};
}

}  // namespace lolac::driver

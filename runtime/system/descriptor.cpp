#include "system/descriptor.h"

#include <poll.h>
#include <sys/stat.h>

namespace lola {

bool write_all(int descriptor, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t count = ::write(descriptor, bytes.data(), bytes.size());
    if (count >= 0) {
      bytes.remove_prefix(count);
    } else if (errno == EAGAIN) {
      pollfd request{.fd = descriptor, .events = POLLOUT};
      ::poll(&request, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

bool read_all(int descriptor, std::span<char> into, uint64_t offset) {
  while (!into.empty()) {
    const ssize_t count =
        uninterrupted([&] { return ::pread(descriptor, into.data(), into.size(), offset); });
    if (count == 0) errno = EIO;
    if (count <= 0) return false;
    into = into.subspan(count);
    offset += count;
  }
  return true;
}

uint64_t size_of_file(int descriptor) {
  struct stat status{};
  return ::fstat(descriptor, &status) == 0 ? status.st_size : 0;
}

}  // namespace lola

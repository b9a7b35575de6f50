// The benchmark specifications written directly in C++, with simdjson and flat hash tables on one
// thread. usage: baseline sensors|floods|files TRACE

// As Debian's simdjson is built.
#define SIMDJSON_THREADS_ENABLED 1

#include <fcntl.h>
#include <simdjson.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

namespace {

using Event = simdjson::ondemand::document_reference;

struct TextHash : std::hash<std::string_view> {
  using is_transparent = void;
};

template <class Value>
class ByText {
 public:
  // The value under a key, and whether the key is new.
  std::pair<Value&, bool> operator[](std::string_view key) {
    if (const auto found = table_.find(key); found != table_.end()) return {found->second, false};
    return {table_[std::string(key)], true};
  }

 private:
  boost::unordered_flat_map<std::string, Value, TextHash, std::equal_to<>> table_;
};

class Rows {
 public:
  ~Rows() { flush(); }

  template <class... Parts>
  void print(const Parts&... parts) {
    (pending_.append(parts), ...);
    if (pending_.size() >= kBatch) flush();
  }

 private:
  static constexpr size_t kBatch = 64 * 1024;

  void flush() {
    std::fwrite(pending_.data(), 1, pending_.size(), stdout);
    pending_.clear();
  }

  std::string pending_;
};

std::string_view word(bool value) { return value ? "true" : "false"; }

template <class Handle>
void read_trace(const char* path, Handle handle) {
  constexpr size_t kWindow = size_t{256} * 1024;
  const int descriptor = open(path, O_RDONLY);
  std::string window(kWindow + simdjson::SIMDJSON_PADDING, '\0');
  simdjson::ondemand::parser parser;
  parser.threaded = false;
  for (size_t filled = 0;;) {
    const ssize_t count = read(descriptor, &window[filled], kWindow - filled);
    if (count <= 0) return;
    filled += count;
    const size_t lines_end = window.rfind('\n', filled - 1) + 1;
    simdjson::ondemand::document_stream lines =
        parser.iterate_many(window.data(), lines_end, kWindow);
    for (const Event event : lines) handle(event);
    filled = std::copy(&window[lines_end], &window[filled], window.data()) - window.data();
  }
}

void sensors(const char* path, Rows& rows) {
  constexpr size_t kSpan = 40;
  std::array<double, kSpan> pressures{};
  size_t count = 0;
  double total = 0;
  double waiting = 0;
  const auto print_waiting = [&](double next) {
    const double mean = total / static_cast<double>(std::min(count, kSpan));
    rows.print(R"({"cool":)", word(waiting < 70), R"(,"warming":)", word(next > waiting),
               R"(,"strained":)", word(mean > 5), "}\n");
  };
  read_trace(path, [&](Event event) {
    const double temperature = event["temperature"];
    const double pressure = event["pressure"];
    if (count > 0) print_waiting(temperature);
    waiting = temperature;
    total = total + pressure - std::exchange(pressures[count++ % kSpan], pressure);
  });
  if (count > 0) print_waiting(waiting);
}

void floods(const char* path, Rows& rows) {
  struct Traffic {
    int64_t packets = 0;
    boost::unordered_flat_set<std::string> sources;
  };
  struct Service {
    int64_t protocol;
    int64_t port;
    std::string victim = "none";
    ByText<Traffic> destinations;
  };
  std::vector<Service> services{{1, 0}};
  for (const int port : {22, 23, 25, 445, 3389}) services.push_back({6, port});
  for (const int port : {19, 53, 123, 161, 1900, 5060, 5353, 11211}) services.push_back({17, port});

  read_trace(path, [&](Event event) {
    const int64_t protocol = event["protocol"];
    const int64_t port = event["port"];
    const std::string_view source = event["source"];
    const std::string_view destination = event["destination"];
    const int64_t packets = event["packets"];
    for (Service& service : services) {
      if (protocol == service.protocol && (protocol == 1 || port == service.port)) {
        Traffic& traffic = service.destinations[destination].first;
        traffic.packets += packets;
        traffic.sources.emplace(source);
        if (traffic.packets > 40000 && traffic.sources.size() > 20) service.victim = destination;
      }
      rows.print(&service == services.data() ? std::string_view(R"({"victims":[")") : R"(",")",
                 service.victim);
    }
    rows.print("\"]}\n");
  });
}

void files(const char* path, Rows& rows) {
  ByText<bool> spoiled;
  size_t spoiled_count = 0;
  read_trace(path, [&](Event event) {
    const auto [is_spoiled, is_first] = spoiled[event["path"]];
    const bool creates = std::string_view(event["action"]) == "Create";
    if (creates != is_first && !std::exchange(is_spoiled, true)) ++spoiled_count;
    rows.print(R"({"ok":)", word(spoiled_count == 0), "}\n");
  });
}

}  // namespace

int main(int argc, char** argv) {
  const std::string_view workload = argc == 3 ? argv[1] : "";
  Rows rows;
  if (workload == "sensors") {
    sensors(argv[2], rows);
  } else if (workload == "floods") {
    floods(argv[2], rows);
  } else if (workload == "files") {
    files(argv[2], rows);
  } else {
    return 2;
  }
}

#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <optional>
#include <vector>

#include "nats/answers.h"

namespace lola::nats {

struct ServerOptions {
  std::string urls;  // separated by commas
  std::optional<std::chrono::duration<double>> give_up_after;
};

// A connection to a cluster, which any thread may use. It outlasts the loss of a server.
class Connection {
 public:
  // Waits until a server answers. Credentials come from the URL or from the environment.
  explicit Connection(const ServerOptions& options);
  ~Connection();

  natsConnection* core() const { return connection_.get(); }
  jsCtx* jetstream() const { return jetstream_.get(); }
  // The most data that one message may hold.
  size_t max_payload() const { return max_payload_; }

  // Repeats a request, more and more slowly, while the cluster cannot answer it. Gives 0, or
  // whichever of the `expected` refusals came; any other is a Fault. `what` follows "cannot".
  using Request = std::function<natsStatus(Refusal&)>;
  jsErrCode insist(const std::string& what, const Request& request,
                   std::initializer_list<jsErrCode> expected = {});

  // Asks every thread to wind up, as a signal does: `insist` then throws Interrupted if it fails.
  static void stop_all() { is_stopping_ = true; }
  static bool is_stopping();

  // A subscription to `inbox + ".*"`, for an inbox of its own.
  Subscription listen(std::string& inbox);

 private:
  friend class Outage;

  void configure(natsOptions* options, const std::string& urls);
  std::string reason(natsStatus status) const;

  static inline std::atomic<bool> is_stopping_ = false;

  std::string shown_urls_;            // without credentials
  std::vector<std::string> secrets_;  // never to be printed
  std::optional<std::chrono::duration<double>> give_up_after_;
  size_t max_payload_ = 0;
  Handle<natsConnection, natsConnection_Destroy> connection_;
  Handle<jsCtx, jsCtx_Destroy> jetstream_;
};

// The failures, one after another, of something that is being tried again.
class Outage {
 public:
  // `what` follows "cannot".
  Outage(const Connection& connection, std::string what);

  // Warns now and then, and waits longer each time, unless the process is stopping. Throws a Fault
  // once it is time to give up.
  void pause_after(std::string_view reason);
  [[noreturn]] void give_up(std::string_view reason) const;

 private:
  std::string complaint(std::string_view reason) const;

  const Connection& connection_;
  std::string what_;
  std::chrono::steady_clock::time_point start_;
  std::chrono::steady_clock::time_point next_report_;
  std::chrono::milliseconds pause_;
};

// For a call that fails only for want of memory or on a bad argument.
void check(natsStatus status);

}  // namespace lola::nats

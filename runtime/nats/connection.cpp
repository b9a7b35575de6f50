#include "nats/connection.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>
#include <thread>

#include "host/printer.h"
#include "lola/fault.h"
#include "system/interrupt.h"

namespace lola::nats {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr auto kFirstPause = 100ms;
constexpr auto kLongestPause = 5000ms;
constexpr auto kReportInterval = 30s;
constexpr int64_t kRequestMilliseconds = 3000;
constexpr int64_t kPingMilliseconds = 2000;
constexpr size_t kRoomForHeaders = 1024;

constexpr std::array kPassingStatuses{NATS_TIMEOUT,
                                      NATS_NO_RESPONDERS,
                                      NATS_NO_SERVER,
                                      NATS_IO_ERROR,
                                      NATS_SYS_ERROR,
                                      NATS_INSUFFICIENT_BUFFER,
                                      NATS_CONNECTION_DISCONNECTED};

const char* variable(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr && *value != '\0' ? value : nullptr;
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream in(text);
  for (std::string part; std::getline(in, part, separator);) parts.push_back(part);
  return parts;
}

void report_loss(natsConnection* connection, void* /*closure*/) {
  if (!natsConnection_IsClosed(connection)) print_warning("lost the NATS server; trying another");
}

int64_t reconnection_pause(natsConnection* /*connection*/, int attempts, void* /*closure*/) {
  return std::min(kLongestPause, kFirstPause * (1 << std::min(attempts, 8))).count();
}

// The client's own handler would print the URL.
void ignore_error(natsConnection*, natsSubscription*, natsStatus, void*) {}

}  // namespace

void check(natsStatus status) {
  if (status != NATS_OK) throw Fault(fmt::format("NATS: {}", natsStatus_GetText(status)));
}

Connection::Connection(const ServerOptions& server) : give_up_after_(server.give_up_after) {
  Handle<natsOptions, natsOptions_Destroy> options;
  check(natsOptions_Create(options.out()));
  configure(options.get(), server.urls);
  insist("connect", [&](Refusal&) {
    const natsStatus status = natsConnection_Connect(connection_.out(), options.get());
    // A proxy hangs up while the server behind it is down.
    return status == NATS_CONNECTION_CLOSED ? NATS_NO_SERVER : status;
  });
  max_payload_ = natsConnection_GetMaxPayload(core()) - kRoomForHeaders;

  jsOptions defaults;
  jsOptions_Init(&defaults);
  defaults.Wait = kRequestMilliseconds;
  check(natsConnection_JetStream(jetstream_.out(), core(), &defaults));
}

Connection::~Connection() { natsConnection_Close(core()); }

void Connection::configure(natsOptions* options, const std::string& urls) {
  const std::vector<std::string> servers = split(urls, ',');
  std::vector<const char*> pointers;
  bool wants_tls = variable("NATS_CA") != nullptr || variable("NATS_CERT") != nullptr;
  for (const std::string& url : servers) {
    pointers.push_back(url.c_str());
    wants_tls |= url.starts_with("tls://");
    const size_t start = url.find("://") == url.npos ? 0 : url.find("://") + 3;
    const size_t host = url.rfind('@') == url.npos ? start : url.rfind('@') + 1;
    if (host > start) secrets_.push_back(url.substr(start, host - start - 1));
  }
  // A password may hold a comma, so only what follows the last @ is sure to be no part of one.
  shown_urls_ = urls.substr(urls.rfind('@') + 1);
  if (secrets_.empty() == (urls.find('@') != urls.npos)) secrets_.push_back(urls);
  std::ranges::copy(servers, std::back_inserter(secrets_));

  const auto require = [&](const char* source, natsStatus status) {
    if (status != NATS_OK) throw BadTrace(fmt::format("{}: {}", source, reason(status)));
  };
  require("URL",
          natsOptions_SetServers(options, pointers.data(), static_cast<int>(pointers.size())));
  if (const char* file = variable("NATS_CREDS")) {
    require("NATS_CREDS", natsOptions_SetUserCredentialsFromFiles(options, file, nullptr));
  }
  if (const char* user = variable("NATS_USER")) {
    const char* password = variable("NATS_PASSWORD");
    require("NATS_USER", password != nullptr ? natsOptions_SetUserInfo(options, user, password)
                                             : natsOptions_SetToken(options, user));
  }
  if (const char* token = variable("NATS_TOKEN")) {
    require("NATS_TOKEN", natsOptions_SetToken(options, token));
  }
  check(natsOptions_SetSecure(options, wants_tls));
  if (const char* file = variable("NATS_CA")) {
    require("NATS_CA", natsOptions_LoadCATrustedCertificates(options, file));
  }
  if (const char* file = variable("NATS_CERT")) {
    const char* key = variable("NATS_KEY");
    require("NATS_CERT",
            natsOptions_LoadCertificatesChain(options, file, key != nullptr ? key : file));
  }

  check(natsOptions_SetMaxReconnect(options, -1));
  check(natsOptions_SetCustomReconnectDelay(options, reconnection_pause, nullptr));
  check(natsOptions_SetPingInterval(options, kPingMilliseconds));
  check(natsOptions_SetDisconnectedCB(options, report_loss, nullptr));
  check(natsOptions_SetErrorHandler(options, ignore_error, nullptr));
}

// The client's last words on this thread, less the place in its source and any credentials.
std::string Connection::reason(natsStatus status) const {
  natsStatus last = NATS_OK;
  const char* words = nats_GetLastError(&last);
  std::string text = words != nullptr && last == status ? words : natsStatus_GetText(status);
  if (const size_t end = text.find("): "); text.starts_with('(') && end != text.npos) {
    text.erase(0, end + 3);
  }
  const auto is_told = [&](const std::string& secret) { return text.find(secret) != text.npos; };
  return text.empty() || std::ranges::any_of(secrets_, is_told) ? natsStatus_GetText(status) : text;
}

bool Connection::is_stopping() { return is_stopping_ || is_interrupted(); }

jsErrCode Connection::insist(const std::string& what, const Request& request,
                             std::initializer_list<jsErrCode> expected) {
  for (Outage outage(*this, what);;) {
    Refusal refusal;
    const natsStatus status = request(refusal);
    if (status == NATS_OK || std::ranges::count(expected, refusal.code) > 0) return refusal.code;

    const std::string why = refusal.description.empty() ? reason(status) : refusal.description;
    if (std::ranges::count(kPassingStatuses, status) == 0 && !refusal.may_pass()) {
      outage.give_up(why);
    }
    outage.pause_after(why);
    if (is_stopping()) throw Interrupted(SIGTERM);
  }
}

Subscription Connection::listen(std::string& inbox) {
  Handle<natsInbox, natsInbox_Destroy> fresh;
  check(natsInbox_Create(fresh.out()));
  inbox = fresh.get();
  Subscription subscription;
  check(natsConnection_SubscribeSync(subscription.out(), core(), (inbox + ".*").c_str()));
  return subscription;
}

Outage::Outage(const Connection& connection, std::string what)
    : connection_(connection),
      what_(std::move(what)),
      start_(Clock::now()),
      next_report_(start_),
      pause_(kFirstPause) {}

void Outage::pause_after(std::string_view reason) {
  const auto& limit = connection_.give_up_after_;
  if (limit && Clock::now() - start_ >= *limit) give_up(reason);
  if (Clock::now() >= next_report_) {
    print_warning(complaint(reason) + "; trying again");
    next_report_ = Clock::now() + kReportInterval;
  }
  for (auto slept = 0ms; slept < pause_ && !Connection::is_stopping(); slept += kFirstPause) {
    std::this_thread::sleep_for(kFirstPause);
  }
  pause_ = std::min(2 * pause_, kLongestPause);
}

void Outage::give_up(std::string_view reason) const { throw Fault(complaint(reason)); }

std::string Outage::complaint(std::string_view reason) const {
  return fmt::format("{}: cannot {}: {}", connection_.shown_urls_, what_, reason);
}

}  // namespace lola::nats

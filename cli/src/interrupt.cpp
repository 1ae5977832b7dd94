#include "interrupt.hpp"

#include <chrono>
#include <csignal>

namespace switchq::cli {
namespace {

using SignalClock = std::chrono::steady_clock;

/// `timeout` signals a process and then its group, so one request can arrive twice. The copy comes
/// within microseconds, or a few time slices on a busy machine.
constexpr std::chrono::seconds same_request{1};

std::atomic<bool> flag = false;
std::atomic<SignalClock::time_point> first_signal = SignalClock::time_point();
static_assert(decltype(flag)::is_always_lock_free && decltype(first_signal)::is_always_lock_free,
              "a signal handler sets them");

void on_signal(int number, siginfo_t* origin, void* /*context*/) {
  const SignalClock::time_point now = SignalClock::now();
  SignalClock::time_point first;
  if (first_signal.compare_exchange_strong(first, now)) {
    flag = true;
    return;
  }
  const bool typed = origin->si_code == SI_KERNEL;
  if (!typed && now - first < same_request) return;
  std::signal(number, SIG_DFL);
  std::raise(number);
}

}  // namespace

void handle_signals() {
  struct sigaction action {};
  action.sa_sigaction = on_signal;
  action.sa_flags = SA_SIGINFO | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

const std::atomic<bool>& interrupted() { return flag; }

}  // namespace switchq::cli

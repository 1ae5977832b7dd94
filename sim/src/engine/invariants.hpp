// What must hold between any two events. An observer turns the checks on: see `Observer`.
#pragma once

#include <cstddef>

namespace switchq::sim {

/// Throws `std::logic_error` with the simulated time.
[[noreturn]] void report_broken_invariant(const char* what, double now, std::size_t arrivals);

template <class Watcher, class Engine>
void check_invariants(const Engine& engine) {
  if constexpr (Watcher::checks_invariants) {
    const char* broken = engine.entrance().broken_invariant();
    if (broken == nullptr) broken = engine.broken_invariant();
    // It allows for ties (clock.hpp), and catches a time that is not a number.
    if (broken == nullptr && !(engine.next_event() >= engine.now() * (1 - 1e-9))) {
      broken = "the next event lies in the past";
    }
    if (broken != nullptr) {
      report_broken_invariant(broken, engine.now(), engine.entrance().arrivals());
    }
  }
}

}  // namespace switchq::sim

// The event loop.
#pragma once

#include "engine/variates.hpp"

namespace switchq::sim {

/// Steps until `done()`, which is asked before every event and must be cheap. `give_up()` is asked
/// after every few thousand events, and makes the result false.
template <class Engine, class Watcher, class Done, class GiveUp>
[[gnu::flatten]] bool run_until(Engine& engine, Variates& variates, Watcher& watcher, Done done,
                                const GiveUp& give_up) {
  constexpr int events_between_checks = 4096;
  do {
    for (int i = 0; i < events_between_checks; ++i) {
      if (done()) return true;
      engine.step(variates, watcher);
    }
  } while (!give_up());
  return false;
}

}  // namespace switchq::sim

// The states from which the future is independent of the past, and always alike.
//
// docs/engine.md says why these are such states.
#pragma once

#include "engine/model.hpp"
#include "engine/timetable.hpp"

namespace switchq::sim {

/// False for a log, and for several renewal processes with memory.
bool has_regeneration_points(const Model& model);

/// Every instant outside a busy period is one, a new engine starts at one, and busy periods are
/// independent and alike.
bool regenerates_when_empty(const Model& model);

/// The arrivals' part of `at_regeneration`.
bool arrivals_start_afresh(const Model& model, const Timetable& timetable);

/// Ask between two steps. The system is empty, the server rests in its usual position, each chain
/// is in its commonest phase, and the renewal process, if there is one, has just brought a batch.
template <class Engine>
bool at_regeneration(const Engine& engine) {
  const Model& model = engine.model();
  return engine.at_rest() &&
         (!model.has_timetable || arrivals_start_afresh(model, engine.entrance().timetable()));
}

}  // namespace switchq::sim

// Roughly which times and volumes a scenario draws, interruptions included.
#pragma once

#include <span>

#include <switchq/scenario.hpp>

#include "trust/load.hpp"
#include "trust/magnitudes.hpp"

namespace switchq::sim {

Magnitudes services_of(const Scenario& scenario, std::size_t k);
Magnitudes switches_of(const Scenario& scenario, std::size_t k);

/// The backlogs, in time, that a batch of the class leaves, or a phase that overloads the servers.
Magnitudes bursts_of(const Scenario& scenario, const Load& load, std::size_t k);

/// Of a renewal process; empty for any other.
Magnitudes gaps_of(const Scenario& scenario, std::size_t k);

/// Admitted or not.
Magnitudes offered_volumes_of(const Scenario& scenario, std::size_t k);

/// Of all classes, weighted by how long they are held. A mean sojourn that is 0 or not given is
/// guessed.
Magnitudes held_volumes_of(const Scenario& scenario, std::span<const double> mean_sojourns);

}  // namespace switchq::sim

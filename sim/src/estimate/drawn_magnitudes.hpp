// Roughly which times and volumes a scenario draws, interruptions included.
#pragma once

#include <span>

#include <switchq/scenario.hpp>

#include "estimate/magnitudes.hpp"

namespace switchq::sim {

Magnitudes services_of(const Scenario& scenario, std::size_t k);
Magnitudes switches_of(const Scenario& scenario, std::size_t k);

/// Of all classes, weighted by how long they are held. A mean sojourn that is 0 or not given is
/// guessed.
Magnitudes volumes_of(const Scenario& scenario, std::span<const double> mean_sojourns);

}  // namespace switchq::sim

// Roughly which times and volumes a scenario draws, interruptions included.
#pragma once

#include <switchq/scenario.hpp>

#include "estimate/magnitudes.hpp"

namespace switchq::sim {

Magnitudes services_of(const Scenario& scenario, std::size_t k);
Magnitudes switches_of(const Scenario& scenario, std::size_t k);

/// Of all classes, weighted by how long they are held.
Magnitudes volumes_of(const Scenario& scenario);

}  // namespace switchq::sim

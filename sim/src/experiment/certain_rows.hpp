// The stationary values that follow from the rules alone, and need no interval.
#pragma once

#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::sim {

void replace_by_certain_values(const Scenario& scenario, std::vector<Estimate>& rows);

}  // namespace switchq::sim

// The simulation of a scenario that replays a log. docs/engine.md describes it.
#pragma once

#include <switchq/simulate.hpp>

#include "blocks/block_runner.hpp"

namespace switchq::sim {

/// Exact if nothing is random, and otherwise from replications. `scenario` is resolved. The caller
/// drops the rows that were not asked for, and says how the run was made and whether it was cut
/// short.
Simulation replay(const Scenario& scenario, const SimulateOptions& options, BlockRunner& runner);

}  // namespace switchq::sim

// Rows of losses from blocks of splitting, at the levels that a pilot run has found.
#pragma once

#include <memory>

#include "experiment/experiment.hpp"
#include "rare/pilot_run.hpp"

namespace switchq::sim {

/// Gives the rows of the losses that the pilot run reached. `effort` is its budget.
std::shared_ptr<Experiment> splitting_experiment(std::unique_ptr<const SplitSystem> system,
                                                 const PilotRun& pilot, const StreamKey& streams,
                                                 double effort);

}  // namespace switchq::sim

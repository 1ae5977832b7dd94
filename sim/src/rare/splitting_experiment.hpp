// Blocking rows from blocks of splitting, at the levels that a survey has found.
#pragma once

#include <memory>

#include "experiment/experiment.hpp"
#include "rare/survey.hpp"

namespace switchq::sim {

/// Gives the rows of the classes that the survey reached. `effort` is its budget.
std::shared_ptr<Experiment> splitting_experiment(const Scenario& scenario,
                                                 std::unique_ptr<const SplitSystem> system,
                                                 const Survey& survey, const StreamKey& streams,
                                                 double effort);

}  // namespace switchq::sim

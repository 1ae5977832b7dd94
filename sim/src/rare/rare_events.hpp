// Blocking probabilities too small for a direct run. docs/rare-events.md gives the method.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "experiment/experiment.hpp"
#include "experiment/scheme.hpp"

namespace switchq::sim {

/// The classes, in ascending order, whose blocking the scenario's estimator leaves to splitting,
/// given the rows of a direct run.
std::vector<std::size_t> classes_to_split(const Scenario& scenario,
                                          const std::vector<Estimate>& direct_rows);

struct RareEvents {
  /// Gives the blocking rows of the classes that the pilot reached; empty if it reached none.
  std::shared_ptr<Experiment> experiment;
  std::uint64_t pilot_arrivals = 0;
  /// About the classes that it did not reach.
  std::vector<std::string> notes;
};

/// Runs the pilot for `classes`, of which there is at least one. `budget` is in arrivals.
RareEvents prepare_rare_events(const Scenario& system, const Scheme& scheme,
                               const std::vector<std::size_t>& classes, const StreamKey& streams,
                               double budget, BlockRunner& runner);

}  // namespace switchq::sim

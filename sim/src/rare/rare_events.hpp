// Losses too rare for a direct run. docs/rare-events.md gives the method.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "experiment/experiment.hpp"
#include "experiment/scheme.hpp"
#include "feature_groups.hpp"

namespace switchq::sim {

/// A copy must be able to draw a future of its own, which the replay of a log cannot.
inline constexpr Features splitting_features = random_model_features;

/// The classes' losses that the scenario's estimator leaves to splitting, given the rows of a
/// direct run. There are none if it has a feature that splitting does not support.
std::vector<Quantity> losses_to_split(const Scenario& scenario,
                                      const std::vector<Estimate>& direct_rows);

struct RareEvents {
  /// Gives the rows of the losses that the pilot run reached; empty if it reached none.
  std::shared_ptr<Experiment> experiment;
  std::uint64_t pilot_arrivals = 0;
  /// About the losses that it did not reach.
  std::vector<std::string> notes;
};

/// Makes the pilot run for `losses`, of which there is at least one. `budget` is in arrivals.
RareEvents prepare_rare_events(const Scenario& system, const Scheme& scheme,
                               const std::vector<Quantity>& losses, const StreamKey& streams,
                               double budget, BlockRunner& runner);

}  // namespace switchq::sim

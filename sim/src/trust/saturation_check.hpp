// Finds the runs that are short for a queue near saturation, from the scenario's load rather than
// from the spread that the run happened to have. docs/simulation.md, "Near saturation", derives it.
#pragma once

#include <span>
#include <vector>

#include <switchq/scenario.hpp>

#include "feature_groups.hpp"
#include "trust/load.hpp"

namespace switchq::sim {

/// Rates and speeds that follow the queue have no one load. Only their samples are checked.
inline constexpr Features saturation_check_features =
    random_model_features.without(queue_dependent_features);

class SaturationCheck {
 public:
  /// What the scenario does not tell. These shares vary little from run to run.
  struct Seen {
    double elapsed_time = 0;
    /// For each class.
    std::span<const double> switching_shares;
    /// Bounds on the idle probability.
    Interval idle;
  };

  SaturationCheck(const Scenario& scenario, const Load& load, const Seen& seen);

  /// Gives the estimate at least the skewness that is foreseen, and distrusts it if that is large.
  void judge(Estimate& estimate) const;

 private:
  struct Level {
    /// The run's length, in units of work variance ÷ (1 − load)².
    double length = 0;
    /// The share of an unbounded queue's skewness that the room leaves. At load 1, a queue is as
    /// often near its top as near empty, and has none.
    double openness = 1;
  };

  [[nodiscard]] static Level level_of(const Scenario& scenario, const Load& load, const Seen& seen,
                                      std::size_t k);

  /// For each class, the shortest of its own and those above it.
  std::vector<Level> levels_;
};

}  // namespace switchq::sim

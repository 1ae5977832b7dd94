// How much independent information a stationary run holds.
#pragma once

#include <optional>
#include <vector>

#include "estimate/batches.hpp"
#include "measure/stationary_slots.hpp"
#include "trust/load.hpp"

namespace switchq::sim {

struct Independence {
  /// The number of stretches of the run that are about independent of each other.
  double trials = 0;

  /// Rare states come in long stretches, not in those of average length. These are the shares of
  /// the run that one takes up, or 0 if no more than a trial.
  struct LongStretch {
    double of_queue = 0;
    /// Longer if lower classes can take the room.
    double of_losses = 0;
  };
  /// For each class, and last for the system. May be empty.
  std::vector<LongStretch> long_stretches;
};

/// `pilot_memory` is the correlation time, in arrivals, of a run that does not regenerate.
Independence independence_of(const Scenario& scenario, const Load& load,
                             const StationarySlots& slots, const Batches& batches,
                             std::optional<double> pilot_memory);

}  // namespace switchq::sim

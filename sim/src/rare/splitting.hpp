// One block of splitting (RESTART): an ordinary run, and copies of it that explore its rare states.
#pragma once

#include <optional>
#include <vector>

#include "blocks/block_runner.hpp"
#include "experiment/scheme.hpp"
#include "measure/tally.hpp"
#include "rare/gauges.hpp"
#include "rare/rarity.hpp"
#include "rare/tail.hpp"

namespace switchq::sim {

/// All that splitting needs to know about a system.
struct SplitSystem {
  /// `wanted_classes` can be refused, and are in ascending order.
  SplitSystem(const Scenario& scenario, const Scheme& run_scheme,
              std::vector<std::size_t> wanted_classes);

  Model model;
  Scheme scheme;
  std::vector<std::size_t> wanted;
  Gauges gauges;
  /// By source.
  std::vector<Tail> tails;
};

/// Where the levels lie, and how long a block is.
struct SplitPlan {
  /// By level and gauge. A trial is copied on reaching a level from 1 up, by any gauge.
  std::vector<std::vector<double>> thresholds;
  /// Of the original run, after its warm-up. A regenerative one goes on until it is empty.
  double original_arrivals = 0;
  /// A block is abandoned beyond this.
  double most_effort = 0;
  bool counts_readings = false;
};

/// The layout of a block's tally. If readings are counted, there follows a gauge, a bin and a
/// weight for every bin that is not empty.
struct SplitSlots {
  struct OfClass {
    /// Expected numbers, given the states that the trials were in.
    Slot offered = 0;
    Slot refused = 0;
    /// Plainly counted, in all trials.
    Slot arrived = 0;
  };

  explicit SplitSlots(std::size_t class_count);

  Slots slots;
  /// Arrivals, plus the time that copying took, in arrivals.
  Slot effort = slots.take();
  Slot effort_of_copies = slots.take();
  Slot original_arrivals = slots.take();
  Slot abandoned = slots.take();
  /// Of all classes, though only the refusals of the wanted ones count.
  Slot offered = slots.take();
  Slot refused = slots.take();
  std::vector<OfClass> classes;
};

Tally run_split_block(const SplitSystem& system, const SplitPlan& plan, const StreamKey& key,
                      const Halted& halted);

}  // namespace switchq::sim

// Regenerative blocks of a stationary experiment, run on the vector engine.
#pragma once

#include <cstdint>
#include <optional>

#include <switchq/scenario.hpp>

#include "blocks/block_runner.hpp"
#include "lanes/lane_model.hpp"
#include "measure/stationary_slots.hpp"

namespace switchq::sim {

/// A block starts busy periods until all its lanes together have reached both counts.
struct LaneGoal {
  std::uint64_t arrivals = 0;
  std::uint64_t busy_periods = 0;
  /// In arrivals. A longer one gives the block up.
  double longest_busy_period = 0;
};

class LaneBlocks {
 public:
  /// The lanes must cover the scenario.
  LaneBlocks(const Scenario& scenario, const LaneGoal& goal) : model_(scenario), goal_(goal) {}

  /// Empty if the lanes do not cover the system or what is to be measured, or would be slower than
  /// the scalar engine. The answer is the same on every processor.
  static std::optional<LaneBlocks> if_suitable(const Scenario& scenario,
                                               const StationarySlots& slots, const LaneGoal& goal);

  /// The tally, but for `StationarySlots::derive`. Empty if halted or given up.
  [[nodiscard]] Tally run(const StationarySlots& slots, const StreamKey& key, const Halted& halted,
                          InstructionSet instructions = instruction_set()) const;

 private:
  [[nodiscard]] bool lanes_stay_at_work() const;

  LaneModel model_;
  LaneGoal goal_;
};

}  // namespace switchq::sim

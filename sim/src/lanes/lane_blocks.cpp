#include "lanes/lane_blocks.hpp"

#include <algorithm>
#include <memory>

#include "lanes/lane_engine.hpp"
#include "lanes/lane_recorder.hpp"

namespace switchq::sim {
namespace {

/// An admitted customer takes at least two steps, and so does a busy period.
constexpr std::uint64_t steps_per_arrival = 2;

/// Empirical: a shorter round is mostly fixed cost.
constexpr std::size_t fewest_round_steps = 16;

/// Empirical: in a smaller block, setting the lanes up costs more than they gain.
constexpr double fewest_block_arrivals = 1024;

/// Empirical: the lanes are two to three times as fast as the scalar engine while all of them work.
/// So they may wait for the last busy periods of a block for twice as many steps as the rest of it
/// takes.
constexpr double longest_wait_for_last_lane = 2;

/// The trials have under 1% of the arrivals of a run at the default budget.
constexpr std::uint64_t trial_count = 2;
constexpr double trial_arrivals = 1 << 15;

/// Rounds between two looks at `Halted`, which reads a clock.
constexpr std::uint64_t rounds_between_checks = 64;

std::uint64_t shortfall(std::uint64_t wanted, std::uint64_t done) {
  return wanted - std::min(wanted, done);
}

}  // namespace

/// Whether the lanes empty soon enough after the end of a block. The trials have a fixed stream of
/// their own, so the choice of engine is independent of the blocks, and the same for every seed.
bool LaneBlocks::lanes_stay_at_work() const {
  double spare_steps = 0;
  for (std::uint64_t trial = 0; trial < trial_count; ++trial) {
    const auto engine = std::make_unique<LaneEngine>(
        model_, StreamKey{.purpose = Purpose::pilot, .block = trial}, false, instruction_set());
    double steps = 0;
    double busy_periods = 0;
    const auto share_done = [&] {
      const auto arrivals = static_cast<double>(engine->arrivals());
      return goal_.busy_periods > 0 ? busy_periods / static_cast<double>(goal_.busy_periods)
                                    : arrivals / static_cast<double>(goal_.arrivals);
    };
    for (; share_done() < 1 && static_cast<double>(engine->arrivals()) < trial_arrivals;
         steps += round_steps) {
      const StepLog& log = engine->run({});
      for (std::size_t at = 0; at < log.size && goal_.busy_periods > 0; ++at) {
        busy_periods += (log.event[at] & event_emptied) != 0 ? 1 : 0;
      }
    }
    if (share_done() == 0) return false;
    if (static_cast<double>(engine->arrivals()) / share_done() < fewest_block_arrivals)
      return false;
    // However long the blocks, a system that never empties must soon be found out.
    spare_steps += longest_wait_for_last_lane * steps * std::min(1 / share_done(), 16.0);
    for (; engine->any_busy(); spare_steps -= round_steps) {
      if (spare_steps < 0) return false;
      engine->run({.starts_busy_periods = false});
    }
  }
  return true;
}

// Whether a lane starts another busy period depends only on the past, and one that has started is
// finished. By Wald's identity, the ratios of the totals are then those of the long run.
Tally LaneBlocks::run(const StationarySlots& slots, const StreamKey& key, const Halted& halted,
                      InstructionSet instructions) const {
  Tally tally(slots.slots.size());
  // Too large for the stack of a worker thread.
  const auto recorder = std::make_unique<LaneRecorder>(model_.rules, slots, tally, instructions);
  const auto engine =
      std::make_unique<LaneEngine>(model_, key, recorder->follows_customers(), instructions);
  for (std::uint64_t rounds = 1;; ++rounds) {
    const std::uint64_t missing = std::max(shortfall(goal_.arrivals, engine->arrivals()),
                                           shortfall(goal_.busy_periods, recorder->busy_periods()));
    if (missing == 0 && !engine->any_busy()) break;
    const std::size_t steps =
        missing == 0 ? round_steps
                     : std::clamp<std::uint64_t>(missing * steps_per_arrival / lane_count,
                                                 fewest_round_steps, round_steps);
    const StepLog& log = engine->run({.steps = steps, .starts_busy_periods = missing > 0});
    recorder->record(log);
    if (rounds % rounds_between_checks == 0 &&
        (engine->longest_cycle() > goal_.longest_busy_period || halted())) {
      return {};
    }
  }
  recorder->finish(engine->state());
  return tally;
}

std::optional<LaneBlocks> LaneBlocks::if_suitable(const Scenario& scenario,
                                                  const StationarySlots& slots,
                                                  const LaneGoal& goal) {
  if (goal.arrivals + goal.busy_periods == 0 || !lanes_cover(scenario) || !lanes_measure(slots)) {
    return std::nullopt;
  }
  LaneBlocks blocks(scenario, goal);
  if (!blocks.lanes_stay_at_work()) return std::nullopt;
  return blocks;
}

}  // namespace switchq::sim

// The pilot run of splitting: rounds that reach ever rarer states and find where the levels belong.
#pragma once

#include <functional>
#include <vector>

#include "blocks/block_runner.hpp"
#include "random/stream.hpp"
#include "rare/handicaps.hpp"
#include "rare/rarity.hpp"
#include "rare/split_system.hpp"

namespace switchq::sim {

/// Probabilities below this are not pursued. It is a choice: no system is sized for less.
inline constexpr double rarest_loss = 1e-30;

/// Its functions take a loss by its index in `SplitSystem::wanted`.
class PilotRun {
 public:
  enum class Outlook {
    /// The levels lead to the loss.
    reached,
    /// It never happens, happens more seldom than `rarest_loss`, or needs too distant a limit.
    out_of_reach,
    unknown,
  };

  /// Spends about `most_effort` at most; `usual_effort` sets the size of the first rounds.
  PilotRun(const SplitSystem& system, const StreamKey& streams, double usual_effort,
           double most_effort, BlockRunner& runner);

  [[nodiscard]] Outlook outlook(std::size_t loss) const;

  /// For a loss that was reached: every function was followed as deep as the loss is rare.
  [[nodiscard]] bool is_thorough(std::size_t loss) const;

  /// For blocks of about this effort, where the warm-up or the busy periods allow it. It has the
  /// system's tilt if that won the race.
  [[nodiscard]] SplitPlan plan(double effort) const { return plan_with(effort, tilts_); }

  [[nodiscard]] double arrivals() const { return totals_[arrivals_spent] + race_arrivals_; }
  [[nodiscard]] double arrivals_per_effort() const {
    return totals_[arrivals_spent] / effort_spent();
  }

 private:
  void run_blocks(const SplitPlan& plan, std::uint64_t count, BlockRunner& runner,
                  const std::function<void(const Tally&)>& fold);
  void run_round(double effort, BlockRunner& runner);
  /// Runs some blocks, and returns their effort × the greatest relative variance of a loss.
  double cost_of_precision(bool tilted, BlockRunner& runner);

  [[nodiscard]] SplitPlan plan_with(double effort, bool tilted) const;

  /// The depth of the rarest loss that is still pursued.
  [[nodiscard]] int needed_depth() const;
  /// The depth of the last level.
  [[nodiscard]] int deepest() const;
  /// The depth of level 0. The original run sees the depths down to there often enough by itself.
  [[nodiscard]] int unsplit(double effort) const;
  [[nodiscard]] std::vector<double> thresholds_at(int depth) const;
  [[nodiscard]] double original_arrivals(double effort) const;
  [[nodiscard]] double warm_up() const { return warm_up_of(system_.scheme); }
  [[nodiscard]] double effort_spent() const { return totals_[system_.slots.effort]; }
  [[nodiscard]] bool is_out_of_reach(const Limit& limit) const;
  [[nodiscard]] bool functions_are_explored(int depth, double visits_at_top) const;
  [[nodiscard]] bool is_finished() const;

  const SplitSystem& system_;
  StreamKey next_stream_;
  double usual_effort_;
  /// Of all rounds.
  Tally totals_;
  /// By function.
  std::vector<Rarity> rarities_;
  Handicaps handicaps_;
  /// By loss: the latest rough estimate that was not 0.
  std::vector<double> probabilities_;
  bool pursues_unknown_ = true;
  bool tilts_ = false;
  double race_arrivals_ = 0;
  /// By how many arrivals a block's original outruns its plan, to reach a regeneration point.
  double overrun_ = 0;
  /// The effort of the copies so far, and the number of the originals' arrivals that left them at
  /// level 0's depth × the number of levels. Their ratio is the cost of one such arrival at one
  /// level. It starts at 4, which is empirical and soon outweighed.
  double copy_effort_ = 1;
  double copied_arrivals_ = 0.25;
};

}  // namespace switchq::sim

// The pilot of splitting: rounds that reach ever rarer states and find where the levels belong.
#pragma once

#include <vector>

#include "rare/splitting.hpp"

namespace switchq::sim {

/// Probabilities below this are not pursued.
inline constexpr double rarest_blocking = 1e-30;

class Survey {
 public:
  enum class Outlook {
    /// The levels lead to the refusals of the class.
    reached,
    /// It is never refused, more seldom than `rarest_blocking`, or by too distant a limit.
    out_of_reach,
    unknown,
  };

  /// Spends about `most_effort` at most; `usual_effort` sets the size of the first rounds.
  Survey(const SplitSystem& system, const StreamKey& streams, double usual_effort,
         double most_effort, BlockRunner& runner);

  [[nodiscard]] Outlook outlook(std::size_t k) const;

  /// False if some gauge was not followed as far as it might matter to a class that was reached.
  [[nodiscard]] bool is_thorough(std::size_t k) const;

  /// For blocks of about this effort, where the warm-up or the busy periods allow it.
  [[nodiscard]] SplitPlan plan(double effort) const;

  [[nodiscard]] double arrivals() const { return arrivals_; }
  [[nodiscard]] double arrivals_per_effort() const { return arrivals_ / effort_; }

 private:
  void run_round(double effort, BlockRunner& runner);
  void learn_blocking(const Tally& totals);

  /// The depth of the rarest refusals that are still pursued.
  [[nodiscard]] int needed_depth() const;
  /// Of the last level.
  [[nodiscard]] int deepest() const;
  /// Of level 0: the original run sees the depths down to here often enough by itself.
  [[nodiscard]] int unsplit(double effort) const;
  [[nodiscard]] double original_arrivals(double effort) const;
  [[nodiscard]] double warm_up() const { return warm_up_of(system_.scheme); }
  [[nodiscard]] bool is_out_of_reach(const Limit& limit) const;
  [[nodiscard]] bool gauges_are_explored(int depth, double visits_at_top) const;
  [[nodiscard]] bool is_finished() const;

  const SplitSystem& system_;
  SplitSlots slots_;
  StreamKey next_stream_;
  double usual_effort_;
  std::vector<Rarity> rarities_;
  /// By class: the latest rough estimate that was not 0.
  std::vector<double> blocking_;
  bool pursues_unknown_ = true;
  double arrivals_ = 0;
  double effort_ = 0;
  /// By how many arrivals a block's original outruns its plan, to end a busy period.
  double overrun_ = 0;
  /// The effort that copies took, and what they would have if each level cost as much as the
  /// original run does at the depth of level 0.
  double copy_effort_ = 1;
  double nominal_copy_effort_ = 0.25;
};

}  // namespace switchq::sim

#include "product_form/refinement.hpp"

#include <algorithm>
#include <cmath>

#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "product_form/grid.hpp"
#include "product_form/horizon.hpp"
#include "product_form/sums.hpp"
#include "product_form/waits.hpp"

namespace switchq::analytic::product_form {
namespace {

using Rows = std::vector<Computed>;

/// The grid is refined until this much work is done, and then while the error is above the target.
constexpr double free_work = 1.5e6;
constexpr double target_error = 3e-4;
/// An error above this gets more work, and a note if that does not help.
constexpr double poor_error = 0.02;
/// Smaller probabilities are held to the absolute error of this one.
constexpr double smallest_loss = 1e-18;

double value_in(const Rows& rows, std::size_t i) { return rows[i].value.value_or(0); }

/// Smooth volumes leave an error in proportion to the square of the step, which extrapolation takes
/// out. The estimate does not count on that: it also covers an error that shrinks more slowly.
Rows extrapolated(const Rows& coarse, const Rows& middle, Rows fine) {
  for (std::size_t i = 0; i < fine.size(); ++i) {
    if (!fine[i].value) continue;
    const double last_change = value_in(fine, i) - value_in(middle, i);
    const double earlier_change = std::abs(value_in(middle, i) - value_in(coarse, i));
    const double pace = std::abs(last_change) < 0.95 * earlier_change
                            ? std::abs(last_change) / earlier_change
                            : 0.95;
    fine[i].error_estimate +=
        std::max(3 * std::abs(last_change) * std::max(1.0, pace / (1 - pace)), earlier_change);
    const double most = can_exceed_one(fine[i].quantity.metric) ? unbounded : 1;
    fine[i].value = std::clamp(value_in(fine, i) + last_change / 3, 0.0, most);
  }
  return fine;
}

/// The law of the volume rests on the idle probability, however small that is.
bool is_within(const Rows& rows, double relative_error, bool for_volume_law = false) {
  return std::ranges::all_of(rows, [&](const Computed& row) {
    const Metric metric = row.quantity.metric;
    // Single probabilities and waits can be tiny without mattering, and follow the rest.
    const bool is_at_a_point = metric != Metric::joint_pgf && row.quantity.at.index() != 0;
    const bool is_wait = metric == Metric::mean_wait || metric == Metric::wait_probability;
    if (is_at_a_point || is_wait || !row.value) return true;
    const bool is_relative =
        can_exceed_one(metric) || (for_volume_law && metric == Metric::idle_probability);
    const double least = is_relative ? 0 : smallest_loss;
    return row.error_estimate <= relative_error * std::max(*row.value, least);
  });
}

/// In an overloaded queue, so coarse a grid would give so many customers no volume that they pile
/// up.
double least_cells(const Scenario& scenario) {
  const double load = crowd_load(scenario);
  return 64 + (load < 1 ? 0 : std::min(load, 4.0) * least_horizon(scenario));
}

class Refinement {
 public:
  Refinement(const Scenario& scenario, const SolveOptions& options, double work_limit)
      : scenario_(scenario),
        options_(options),
        budget_(work_limit, options),
        work_limit_(work_limit),
        limit_(scenario.volume_limit.value_or(0)),
        horizon_(first_horizon(scenario)) {}

  Rows run() {
    Grids grids(scenario_, least_cells(scenario_), losses_for(scenario_, options_));
    const bool for_volume_law = is_wanted(scenario_, options_, Metric::volume_cdf);
    std::vector<Rows> levels;
    for (;;) {
      const Grid grid = grids.next(budget_);
      levels.push_back(rows_on(grid, limit_));
      if (levels.size() < 3 || budget_.spent() < free_work) continue;
      Rows rows = extrapolated(levels.end()[-3], levels.end()[-2], levels.back());
      // The next grid costs about three times as much as all so far, and a rough one five times
      // that.
      const double effort =
          (grid.roughness > 0 ? 5 : 1) * (is_within(rows, poor_error, for_volume_law) ? 24 : 6);
      const bool is_last = budget_.spent() * effort > work_limit_;
      if (!is_last && (grid.roughness > 0 || !is_within(rows, target_error, for_volume_law)))
        continue;
      if (grid.roughness > 0) allow_for_roughness(rows, grid, levels.back());
      return rows;
    }
  }

 private:
  Rows rows_on(const Grid& grid, double limit) {
    LatticeSpace space(scenario_, grid.laws, grid.step, limit, losses_for(scenario_, options_));
    const Sums sums = sum_far_enough(scenario_, horizon_, budget_, [&](std::size_t horizon) {
      return sum_states(scenario_, space, horizon, options_, budget_);
    });
    return rows_of(scenario_, sums, options_);
  }

  /// A total that the grid may have carried across the limit is within the sum of its customers'
  /// displacements of it. Those have mean 0, so moving the limit by a few of their standard
  /// deviations shows all that they can do. Moving it twice as far tells a jump at the limit from a
  /// trend that would cancel it.
  void allow_for_roughness(Rows& rows, const Grid& grid, const Rows& unmoved) {
    const double reach =
        grid.step * (1 + std::sqrt(grid.roughness * static_cast<double>(horizon_)));
    const double shift = std::min(reach, grid_margin * limit_ / 2);
    for (const double move : {-shift, shift}) {
      const Rows near = rows_on(grid, limit_ + move);
      const Rows far = rows_on(grid, limit_ + 2 * move);
      for (std::size_t i = 0; i < rows.size(); ++i) {
        if (!rows[i].value) continue;
        const double change = value_in(near, i) - value_in(unmoved, i);
        const double jump = change - (value_in(far, i) - value_in(near, i));
        rows[i].error_estimate += reach / shift * std::max(std::abs(change), std::abs(jump));
      }
    }
  }

  const Scenario& scenario_;
  const SolveOptions& options_;
  Budget budget_;
  double work_limit_;
  double limit_;
  std::size_t horizon_;
};

}  // namespace

Solution solve_on_grids(const Scenario& scenario, const SolveOptions& options, double work_limit) {
  Solution solution{Refinement(scenario, options, work_limit).run()};
  if (!is_within(solution.rows, poor_error)) {
    solution.notes.emplace_back(
        "the finest affordable grid is coarse for these volumes, so some error estimates are "
        "large");
  }
  return solution;
}

}  // namespace switchq::analytic::product_form

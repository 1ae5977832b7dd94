#include "matrix_transform/solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <fmt/format.h>

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "common/stationary.hpp"
#include "matrix_transform/levels.hpp"
#include "matrix_transform/long_run.hpp"
#include "matrix_transform/size.hpp"

namespace switchq::analytic::matrix {
namespace {

/// Each pass leaves about the square of the error of the one before.
constexpr std::array<Resolution, 6> resolutions = {
    {{1e-12, 8}, {1e-20, 12}, {1e-36, 16}, {1e-70, 20}, {1e-140, 24}, {1e-280, 28}}};

/// Passes go on until two agree to this share of every value, or to rounding while one takes less
/// than `light_work`, which is some tens of milliseconds.
constexpr double agreement = 1e-7;
constexpr double light_work = 1e7;
/// They also stop after one that takes this much, since the next takes up to four times as long.
constexpr double heavy_work = most_work / 10;

/// What a row of the busy period may take if nobody asked for it by name.
constexpr double unasked_work = most_work / 5;

/// The Poisson probabilities of more stages than this take seconds to compute.
constexpr double most_stages = 100'000;

constexpr const char* variance_out_of_range =
    "left out: the second moment of the busy period is near or above 1e308";

using Rows = std::vector<Computed>;

class Solver {
 public:
  Solver(const StateSpace& space, const SolveOptions& options, Method method)
      : space_(space),
        scenario_(space.scenario()),
        options_(options),
        method_(method),
        size_(size_of(space)),
        work_(options.interrupt) {}

  Solution solve() {
    try {
      add("every row", most_work, [&] { return refined_long_run(); });
      if (solution_.rows.empty()) return std::move(solution_);
      if (is_wanted(scenario_, options_, Metric::busy_period_variance)) {
        const double allowed = allowance(Metric::busy_period_variance);
        add("busy_period_variance", allowed, [&] { return Rows{variance(allowed)}; });
      }
      if (is_wanted(scenario_, options_, Metric::busy_period_lst)) {
        const double allowed = allowance(Metric::busy_period_lst);
        for (const double s : points_of(scenario_.measure.lst_points)) {
          add(fmt::format("busy_period_lst at {}", s), allowed,
              [&] { return Rows{transform(s, allowed)}; });
        }
      }
    } catch (const Interrupted&) {
      // The rows finished so far stand, and the caller says that some are missing.
    }
    return std::move(solution_);
  }

 private:
  [[nodiscard]] double allowance(Metric metric) const {
    const auto is_expected = [&](const Expected& row) { return row.quantity.metric == metric; };
    const bool is_named =
        !options_.metrics.empty() || std::ranges::any_of(scenario_.expected, is_expected);
    return is_named ? most_work : unasked_work;
  }

  /// Adds the rows that `compute` gives, or a note on why not.
  void add(std::string_view what, double allowed, const std::function<Rows()>& compute) {
    // The counts of `size_of` are rough, so a system within the limit gets room to spare.
    work_.allow(2 * allowed);
    std::string reason;
    try {
      for (Computed& row : compute()) solution_.rows.push_back(std::move(row));
      return;
    } catch (const Refusal& refusal) {
      reason = refusal.what();
    } catch (const OutOfWork&) {
      reason = fmt::format("with {} states it takes more than {:.2g} operations",
                           space_.size() - space_.empty(), allowed * lane_count);
      if (allowed < most_work) reason += "; ask for it by name to allow more";
    }
    solution_.notes.push_back(fmt::format("{} is left out: {}", what, reason));
  }

  /// For `allowed` operations on doubles.
  Pass pass_at(Resolution resolution, double allowed) {
    if (size_.least_work > 2 * allowed) throw OutOfWork();
    const double stages = std::min(allowed / (size_.work_per_stage + 1), most_stages);
    return {resolution, work_, static_cast<std::size_t>(stages)};
  }

  /// The rows of the finest pass. Their distance from the pass before is added to their errors.
  Rows refined_long_run() {
    Rows rows;
    for (std::size_t i = 0; i < resolutions.size(); ++i) {
      Pass pass = pass_at(resolutions[i], most_work / 2);
      const Wide coarser_period = mean_period_;
      Rows finer;
      try {
        finer = long_run_rows(pass);
      } catch (const Refusal&) {
        if (i < 2) throw;
        break;
      } catch (const OutOfWork&) {
        if (i < 2) throw;
        break;
      }
      const double tolerance = pass.spent < light_work ? 0 : agreement;
      const bool is_done = i > 0 && add_distances(finer, rows, tolerance, pass);
      if (i > 0 && period_distance_ > std::max(tolerance, rounding_error(pass))) {
        const double change = mean_period_.is_zero() ? 0 : ratio(coarser_period, mean_period_) - 1;
        period_distance_ = std::min(std::abs(change), 1.0);
        period_resolution_ = pass.resolution;
      }
      rows = std::move(finer);
      if (is_done || (i > 0 && pass.spent > heavy_work)) break;
    }
    return rows;
  }

  /// Returns whether the two passes agree to this share of every wanted value, or to rounding.
  bool add_distances(Rows& finer, const Rows& coarser, double tolerance, const Pass& pass) const {
    bool agree = true;
    for (std::size_t i = 0; i < finer.size(); ++i) {
      Computed& row = finer[i];
      if (!row.value) continue;
      const double value = *row.value;
      const double distance = std::abs(value - coarser[i].value.value_or(0));
      const bool is_lost_in_both = value == 0 && has_underflow_ && is_refusal(row.quantity);
      const bool is_near = distance <= std::max(tolerance * value, row.error_estimate);
      if (!is_near || is_lost_in_both) {
        agree = agree && !is_wanted(scenario_, options_, row.quantity.metric);
      }
      row.error_estimate += distance;
      // A value that is far from settled may stem mostly from what both passes neglect.
      if (is_lost_in_both || (!is_near && distance > value / 100)) {
        row.error_estimate += pass.resolution.cut * static_cast<double>(space_.size());
      }
    }
    return agree;
  }

  [[nodiscard]] bool is_refusal(const Quantity& quantity) const {
    return (quantity.metric == Metric::blocking_probability ||
            quantity.metric == Metric::loss_probability ||
            quantity.metric == Metric::volume_loss_probability) &&
           can_be_refused(scenario_, quantity.customer_class);
  }

  /// A probability is a product of about as many factors as customers can be present, and each
  /// brings the error of one switch or service and a few roundings of its own.
  [[nodiscard]] double rounding_error(const Pass& pass) const {
    return static_cast<double>(space_.depth() + 8) *
           (pass.step_error + 8 * std::numeric_limits<double>::epsilon());
  }

  Rows long_run_rows(Pass& pass) {
    std::optional<LongRun> result;
    try {
      if (!needs_wide_numbers_) result = long_run<double>(space_, options_, pass);
    } catch (const Overflow&) {
      needs_wide_numbers_ = true;
    }
    // Rates that follow the queue can make long queues likely again, beyond very unlikely ones.
    const auto has_varying_rates = [](const CustomerClass& customers) {
      return listed_rates(customers) > 1 || customers.service_speed.size() > 1;
    };
    if (result && result->has_underflow) {
      needs_wide_numbers_ = std::ranges::any_of(scenario_.classes, has_varying_rates);
    }
    if (!result || needs_wide_numbers_) result = long_run<Wide>(space_, options_, pass);
    has_underflow_ = result->has_underflow;
    idle_ = std::move(result->idle);
    mean_period_ = result->sums.busy / result->sums.busy_starts;
    result->sums.relative_error = rounding_error(pass);
    return stationary_rows(scenario_, result->sums, method_);
  }

  /// The chance that a busy period ends before a clock of this rate rings.
  template <class T>
  T busy_period_transform(T clock, Pass& pass) const {
    Calls<T> calls;
    double starts = 0;
    for (const IdleState& idle : idle_) {
      add_first_calls(space_, idle, idle.share, 0, calls);
      starts += idle.share * space_.interruption_rate(idle.state, space_.classes());
    }
    Flow<T> ends = Levels<T>(space_, clock, pass).cleared_above(space_.classes(), calls).unfaced;
    ends.resize(space_.empty() + space_.phases());
    T ended{};
    for (std::size_t state = space_.phases(); state < ends.size(); ++state) ended += ends[state][0];
    return (1 / starts) * ended;
  }

  // The next two take one pass, at the resolution at which the mean busy period had settled. The
  // distance of that mean from the pass before stands for their truncation error too.

  Computed transform(double s, double allowed) {
    const Quantity quantity{Metric::busy_period_lst, {}, s};
    if (s == 0) return {quantity, 1, 0, method_};
    Pass pass = pass_at(period_resolution_, allowed);
    const double value = std::min(busy_period_transform(s, pass), 1.0);
    const double error = (2 * rounding_error(pass) + period_distance_) * value;
    return {quantity, value, error + 1e-290, method_};  // flows below 1e-300 are dropped
  }

  /// The transform is 1 − s E B + s² E B²/2 + ...
  Computed variance(double allowed) {
    const Quantity quantity{Metric::busy_period_variance};
    const auto without_value = [&](const char* why) {
      return Computed{quantity, std::nullopt, 0, method_, why};
    };
    if (std::isinf(plain(mean_period_ * mean_period_))) return without_value(variance_out_of_range);
    Pass pass = pass_at(period_resolution_, allowed / cost_of<Series>);
    try {
      const Series series = busy_period_transform(Series(0, 1, 0), pass);
      const double square = 2 * series.second;
      if (!std::isfinite(square)) throw Overflow();
      return {quantity, std::max(square - series.first * series.first, 0.0),
              6 * (rounding_error(pass) + period_distance_) * square, method_};
    } catch (const InfiniteVariance&) {
      return without_value("infinite: a service or switchover time has no finite variance");
    } catch (const Overflow&) {
      return without_value(variance_out_of_range);
    }
  }

  const StateSpace& space_;
  const Scenario& scenario_;
  const SolveOptions& options_;
  Method method_;
  Size size_;
  Work work_;
  Solution solution_;
  bool needs_wide_numbers_ = false;
  // From the latest pass for the long run.
  bool has_underflow_ = false;
  std::vector<IdleState> idle_;
  Wide mean_period_;
  // The pass at which that mean had settled, and its relative distance from the pass before.
  Resolution period_resolution_;
  double period_distance_ = 1;
};

}  // namespace

Solution solve_in(const StateSpace& space, const SolveOptions& options, Method method) {
  return Solver(space, options, method).solve();
}

}  // namespace switchq::analytic::matrix

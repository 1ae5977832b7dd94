// From sums over a stationary distribution to result rows.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/scenario.hpp>

#include "common/wide.hpp"

namespace switchq::analytic {

inline constexpr const char* too_large_to_hold = "finite, but above 1e308";

/// One list of a `Measure`.
template <typename Point>
const std::vector<Point>& points_of(const std::optional<std::vector<Point>>& list) {
  static const std::vector<Point> none;
  return list ? *list : none;
}

/// Each member is the sum, over all states, of the state's weight × the quantity in that state.
struct ClassSums {
  Wide number;
  Wide serving;
  Wide switching;
  /// Customers per unit time. Refusals are summed themselves, since 1 − admitted has no digits left
  /// of a small loss.
  Wide admitted;
  Wide refused;
  Wide served;
  /// Lost when interrupted.
  Wide lost;
  Wide pushed_out;
  Wide abandoned;
  /// With `StationarySums::has_waits`: the number whose service has not begun, and the customers
  /// per unit time who are admitted but not served at once.
  Wide waiting;
  Wide delayed;
  /// With `StationarySums::has_volume_losses`: the volume per unit time of all who arrive, and of
  /// those who are refused or leave unserved.
  Wide offered_volume;
  Wide lost_volume;
  std::vector<Wide> number_pmf;
  /// The mean volume of a customer present, unless `StationarySums::volume` counts it.
  double uncounted_volume = 0;

  /// Customers per unit time who are refused or leave unserved.
  [[nodiscard]] Wide unserved() const { return refused + lost + pushed_out + abandoned; }
};

/// Weights need not add up to 1.
struct StationarySums {
  /// All zero, with room for the scenario's measuring points.
  explicit StationarySums(const Scenario& scenario);

  [[nodiscard]] Wide total() const { return idle + busy + switching_ahead; }

  Wide idle;
  Wide busy;
  /// The system is empty, and the server makes the switch of `idle: {switch_to}`.
  Wide switching_ahead;
  /// Busy periods that start per unit time.
  Wide busy_starts;
  Wide volume;
  std::vector<ClassSums> classes;
  std::vector<Wide> joint_pgf;
  std::vector<Wide> joint_pmf;
  /// At each of `scenarios::volume_points`, and the same for 0..`numbers_up_to` customers in all.
  /// Left empty by a method that does not give them.
  std::vector<Wide> volume_cdf;
  std::vector<std::vector<Wide>> number_volume_cdf;
  bool has_waits = false;
  bool has_volume_losses = false;

  /// How far any weight may be off, relative to itself.
  double relative_error = 0;
  /// A bound on the effect of states left out: absolute on probabilities, relative on the rest.
  double neglected = 0;
};

/// The metrics that `stationary_rows` gives from any sums, and `others`.
std::vector<Metric> stationary_metrics(std::vector<Metric> others = {});

std::vector<Computed> stationary_rows(const Scenario& scenario, const StationarySums& sums,
                                      Method method);

/// Makes the rows exact that the rules hold at 0, such as blocking where there is no limit.
void set_impossible_rows_to_zero(std::vector<Computed>& rows, const Scenario& scenario);

/// Takes the values from the rows of the system and of the classes from `first_unstable` on. Those
/// that the rules make 0 keep theirs.
void mark_unstable(std::vector<Computed>& rows, const Scenario& scenario,
                   std::size_t first_unstable);

}  // namespace switchq::analytic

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
  Wide lost;
  std::vector<Wide> number_pmf;
  /// The mean volume of a customer present, unless `StationarySums::volume` counts it.
  double uncounted_volume = 0;
};

/// Weights need not add up to 1.
struct StationarySums {
  /// All zero, with room for the scenario's measuring points.
  explicit StationarySums(const Scenario& scenario);

  [[nodiscard]] Wide total() const { return idle + busy; }

  Wide idle;
  Wide busy;
  /// Busy periods that start per unit time.
  Wide busy_starts;
  Wide volume;
  std::vector<ClassSums> classes;
  std::vector<Wide> joint_pgf;
  std::vector<Wide> joint_pmf;

  /// How far any weight may be off, relative to itself.
  double relative_error = 0;
  /// A bound on the effect of states left out: absolute on probabilities, relative on the rest.
  double neglected = 0;
};

/// Every metric of `stationary_rows`.
const std::vector<Metric>& stationary_metrics();

std::vector<Computed> stationary_rows(const Scenario& scenario, const StationarySums& sums,
                                      Method method);

/// Takes the values from the rows of the system and of the classes from `first_unstable` on. Those
/// that the rules make 0 keep theirs.
void mark_unstable(std::vector<Computed>& rows, const Scenario& scenario,
                   std::size_t first_unstable);

}  // namespace switchq::analytic

// How the intervals of many seeds fare against the exact values.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::calibrate {

/// Counts of rows, and sums over them. A row that the rules make certain is left out.
struct Score {
  double rows = 0;
  /// Those that have a value, and the sum of their squared errors.
  double valued = 0;
  double squared_errors = 0;
  /// Those marked unreliable.
  double flagged = 0;
  double flagged_covering = 0;
  double unflagged_covering = 0;
  /// The unflagged ones that do not even have a note, such as that of a bound.
  double plain = 0;
  double plain_covering = 0;
  double plain_half_widths = 0;

  Score& operator+=(const Score& other);

  [[nodiscard]] double unflagged() const { return valued - flagged; }
  [[nodiscard]] double coverage() const { return plain_covering / plain; }
  [[nodiscard]] double silent_misses() const { return (unflagged() - unflagged_covering) / rows; }
  [[nodiscard]] double warned() const { return 1 - plain / rows; }
};

using Scores = std::map<Quantity, Score>;

/// Over the seeds from 1 to `trials`. No `metrics` stands for the default ones.
Scores score(const Scenario& scenario, std::size_t trials, const std::vector<Metric>& metrics = {});

std::map<Metric, Score> by_metric(const Scores& scores);

/// All that the scenario has points for.
std::vector<Metric> every_metric(const Scenario& scenario);

/// How far chance may take a coverage from 95%: two points at 1000 trials, and more with fewer.
double allowance(std::size_t trials);

/// Without splitting, which has a study of its own.
Scenario with_budget(const std::string& yaml, double arrivals);

}  // namespace switchq::calibrate

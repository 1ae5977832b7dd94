// The calibration studies. Each prints a table and returns whether it met its target.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace switchq::calibrate {

struct Size {
  /// Trials are cut to this many if it is not 0.
  std::size_t most_trials = 0;
  /// Small budgets too, for the tests.
  bool quick = false;
  /// Of the systems that have names, only those whose name holds this text are run.
  std::string system;

  [[nodiscard]] bool includes(std::string_view name) const {
    return name.find(system) != std::string_view::npos;
  }

  [[nodiscard]] std::size_t trials(std::size_t full, std::size_t when_quick) const {
    return most_trials > 0 ? most_trials : quick ? when_quick : full;
  }
};

/// How often 95% intervals hold the exact value.
bool coverage(const Size& size);

/// The same where the budget is too small, and a warning must stand in for the coverage.
bool small_budgets(const Size& size);

/// The same for runs that stop at a precision.
bool stopping(const Size& size);

/// The same among the rows without a warning, on systems that the warnings were not tuned on.
bool unflagged_coverage(const Size& size);

/// How wide the intervals of those systems are, against the spread over seeds.
bool interval_widths(const Size& size);

/// How often a row of an everyday system carries a warning though its interval covers.
bool needless_warnings(const Size& size);

/// Coverage for blocking probabilities that only splitting can estimate.
bool rare_coverage(const Size& size);

/// How often a correct scenario is said to disagree.
bool false_alarms(const Size& size);

/// The same for random systems whose results rest on what is seldom seen.
bool lopsided_systems(const Size& size);

/// How small an error in a service rate is noticed.
bool power(const Size& size);

/// How far the approximate methods are from simulation.
bool approximations(const Size& size);

/// Validates scenarios drawn from all rules, distributions, limits and methods.
bool random_scenarios(const Size& size);

}  // namespace switchq::calibrate

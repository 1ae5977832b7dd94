// The Markov chain of one busy period.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace switchq::analytic::markov {

/// Transient states, with the idle system as the way out. Everything about the stationary system
/// follows from the mean times that one busy period spends in them.
struct Chain {
  [[nodiscard]] std::size_t size() const { return exit_rates.size(); }

  /// The transitions out of state i are those from `row_starts[i]` up to `row_starts[i + 1]`, in
  /// ascending order of their distinct targets.
  std::vector<int> row_starts = {0};
  std::vector<int> targets;
  std::vector<double> rates;
  std::vector<double> exit_rates;

  /// How many of each class are present, state by state. It guides the solvers and nothing else.
  std::size_t classes = 0;
  std::vector<std::uint32_t> counts;
};

}  // namespace switchq::analytic::markov

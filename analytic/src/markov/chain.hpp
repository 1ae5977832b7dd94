// A Markov chain with a way out, as the solvers take it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace switchq::analytic::markov {

/// Some of the system's states. A transition to any other is an exit.
struct Chain {
  [[nodiscard]] std::size_t size() const { return exit_rates.size(); }

  /// The transitions out of state i are those from `row_starts[i]` up to `row_starts[i + 1]`, in
  /// ascending order of their distinct targets.
  std::vector<int> row_starts = {0};
  std::vector<int> targets;
  std::vector<double> rates;
  std::vector<double> exit_rates;

  /// How many of each class are present and the phase of the arrivals, state by state. They guide
  /// the solvers and nothing else.
  std::size_t classes = 0;
  std::vector<std::uint32_t> counts;
  std::vector<std::uint32_t> arrival_phases;
};

}  // namespace switchq::analytic::markov

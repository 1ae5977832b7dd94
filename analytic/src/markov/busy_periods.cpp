#include "markov/busy_periods.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/stationary.hpp"

namespace switchq::analytic::markov {

BusyStates busy_states(const StateSpace& space, std::vector<bool> is_busy,
                       const Occupation& weights) {
  const Chain& chain = space.chain;
  std::vector<Wide> starts(space.entry_rates.begin(), space.entry_rates.end());
  for (std::size_t state = 0; state < chain.size(); ++state) {
    if (is_busy[state]) continue;
    for (int i = chain.row_starts[state]; i < chain.row_starts[state + 1]; ++i) {
      starts[chain.targets[i]] += weights.times[state] * chain.rates[i];
    }
  }
  BusyStates busy{.is_busy = std::move(is_busy), .relative_error = weights.relative_error};
  for (std::size_t state = 0; state < chain.size(); ++state) {
    if (!busy.is_busy[state]) continue;
    busy.weights.push_back(weights.times[state]);
    busy.starts.push_back(starts[state]);
  }
  return busy;
}

// The rest of a period of length B, added up over all its moments, is B²/2.
std::optional<Computed> busy_period_variance(OccupationSolver& solver, const BusyStates& busy) {
  const auto rest = solver.solve(busy.weights, 0);
  if (!rest) return std::nullopt;
  const double square = 2 * ratio(sum_of(rest->times), sum_of(busy.starts));
  const double mean = ratio(sum_of(busy.weights), sum_of(busy.starts));
  const Quantity quantity{Metric::busy_period_variance};
  if (!std::isfinite(square)) return Computed{quantity, {}, 0, Method::markov, too_large_to_hold};
  const double error = square * (6 * busy.relative_error + rest->relative_error);
  return Computed{quantity, square - mean * mean, error, Method::markov};
}

// The LST at s is the chance that a busy period ends before a clock of rate s rings.
std::optional<Computed> busy_period_lst(const Chain& chain, OccupationSolver& solver,
                                        const BusyStates& busy, double s) {
  const Quantity quantity{Metric::busy_period_lst, {}, s};
  if (s == 0) return Computed{quantity, 1, 0, Method::markov};
  std::vector<Wide> chances = busy.starts;
  const Wide all = sum_of(chances);
  for (Wide& chance : chances) chance = chance / all;
  const auto before_clock = solver.solve(chances, s);
  if (!before_clock) return std::nullopt;
  Wide endings;
  for (std::size_t i = 0; i < chain.size(); ++i)
    endings += before_clock->times[i] * chain.exit_rates[i];
  const double value = std::min(1.0, static_cast<double>(endings));
  const double error = value * (before_clock->relative_error + 2 * busy.relative_error);
  return Computed{quantity, value, error + before_clock->neglected, Method::markov};
}

}  // namespace switchq::analytic::markov

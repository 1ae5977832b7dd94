#include "model/phases.hpp"

#include <cmath>
#include <limits>
#include <numeric>

namespace switchq::scenarios {

std::vector<double> exit_rates(const PhaseType& distribution) {
  constexpr double rounding = 1e-13;
  std::vector<double> rates;
  for (const std::vector<double>& row : distribution.generator) {
    const double diagonal = row.at(rates.size());
    const double rate = -std::accumulate(row.begin(), row.end(), 0.0);
    rates.push_back(std::abs(rate) <= rounding * std::abs(diagonal) ? 0 : rate);
  }
  return rates;
}

// Takes the phases out one by one, from the last, and hands each one's flows on to the others.
// Nothing is subtracted, so stiff generators lose no accuracy.
double mean_time_to_absorption(const PhaseType& distribution) {
  std::vector<std::vector<double>> rates = distribution.generator;
  std::vector<double> exits = exit_rates(distribution);
  std::vector<double> entry = distribution.initial;
  // Time that passes for each unit spent in a phase, visits to removed phases included.
  std::vector<double> stretch(rates.size(), 1);
  double total = 0;
  for (std::size_t last = rates.size(); last-- > 0;) {
    const std::vector<double>& onward = rates[last];
    const double leaving = std::accumulate(onward.data(), onward.data() + last, exits[last]);
    if (leaving <= 0) return std::numeric_limits<double>::infinity();
    total += entry.at(last) * stretch[last] / leaving;
    for (std::size_t i = 0; i < last; ++i) {
      entry[i] += entry[last] * onward[i] / leaving;
      const double share = rates[i][last] / leaving;
      stretch[i] += share * stretch[last];
      exits[i] += share * exits[last];
      for (std::size_t j = 0; j < last; ++j) rates[i][j] += share * onward[j];
    }
  }
  return total;
}

}  // namespace switchq::scenarios

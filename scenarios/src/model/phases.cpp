#include "model/phases.hpp"

#include <cmath>
#include <limits>
#include <numeric>

#include <fmt/format.h>

#include "model/require.hpp"

namespace switchq::scenarios {

void require_rates(const PhaseMatrix& matrix, std::size_t phases, Diagonal diagonal,
                   const Place& place) {
  require_entries(matrix.size(), phases, phases, place);
  for (std::size_t i = 0; i < phases; ++i) {
    std::vector<double> row = matrix[i];
    require_entries(row.size(), phases, phases, place / i);
    if (diagonal != Diagonal::rate) {
      if (!(row[i] < 0 || (row[i] == 0 && diagonal == Diagonal::not_positive))) {
        (place / i / i)
            .refuse(fmt::format("is on the diagonal and must be negative, not {}", row[i]));
      }
      row[i] = -row[i];
    }
    require_each_non_negative(row, place / i);
  }
}

// The chain is irreducible if the first phase leads to every other, and every other back to it.
std::optional<PhasePair> unreachable_phase(const PhaseMatrix& rates) {
  for (const bool forward : {true, false}) {
    std::vector<bool> linked(rates.size());
    linked[0] = true;
    for (std::vector<std::size_t> open = {0}; !open.empty();) {
      const std::size_t i = open.back();
      open.pop_back();
      for (std::size_t j = 0; j < rates.size(); ++j) {
        if (linked[j] || (forward ? rates[i][j] : rates[j][i]) <= 0) continue;
        linked[j] = true;
        open.push_back(j);
      }
    }
    for (std::size_t j = 0; j < rates.size(); ++j) {
      if (!linked[j]) return forward ? PhasePair{0, j} : PhasePair{j, 0};
    }
  }
  return std::nullopt;
}

// The state reduction of Grassmann, Taksar and Heyman (Operations Research 33, 1985), which
// subtracts nothing.
std::vector<double> stationary_phases(PhaseMatrix rates) {
  for (std::size_t last = rates.size() - 1; last > 0; --last) {
    const double leaving = std::accumulate(rates[last].data(), rates[last].data() + last, 0.0);
    for (std::size_t i = 0; i < last; ++i) {
      rates[i][last] /= leaving;
      for (std::size_t j = 0; j < last; ++j) rates[i][j] += rates[i][last] * rates[last][j];
    }
  }
  std::vector<double> shares = {1};
  for (std::size_t j = 1; j < rates.size(); ++j) {
    double share = 0;
    for (std::size_t i = 0; i < j; ++i) share += shares[i] * rates[i][j];
    shares.push_back(share);
    // Scaling at every step keeps a long, lopsided chain from overflowing.
    for (double& each : shares) each /= 1 + share;
  }
  return shares;
}

std::vector<double> exit_rates(const PhaseType& distribution) {
  std::vector<double> rates;
  for (const std::vector<double>& row : distribution.generator) {
    const double diagonal = row.at(rates.size());
    const double rate = -std::accumulate(row.begin(), row.end(), 0.0);
    rates.push_back(std::abs(rate) <= row_sum_rounding * std::abs(diagonal) ? 0 : rate);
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

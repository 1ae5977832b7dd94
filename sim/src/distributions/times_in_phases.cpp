#include "distributions/times_in_phases.hpp"

#include <algorithm>
#include <utility>

#include "sum_of.hpp"

namespace switchq::sim {
namespace {

std::vector<double> ending_rates(const Rates& generator) {
  std::vector<double> rates;
  rates.reserve(generator.size());
  for (const std::vector<double>& row : generator) {
    rates.push_back(std::max(0.0, -sum_of(row)));
  }
  return rates;
}

}  // namespace

TimesInPhases::TimesInPhases(const Rates& generator)
    : TimesInPhases(generator, ending_rates(generator)) {}

TimesInPhases::TimesInPhases(Rates moves, std::vector<double> ending)
    : moves_(std::move(moves)), leaving_(moves_.size()) {
  for (std::size_t n = moves_.size(); n-- > 0;) {
    leaving_[n] = ending[n];
    for (std::size_t to = 0; to < n; ++to) leaving_[n] += moves_[n][to];
    for (std::size_t i = 0; i < n; ++i) {
      if (moves_[i][n] == 0) continue;
      const double via = moves_[i][n] / leaving_[n];
      for (std::size_t to = 0; to < n; ++to) moves_[i][to] += via * moves_[n][to];
      ending[i] += via * ending[n];
    }
  }
}

std::vector<double> TimesInPhases::from(std::vector<double> start) const {
  for (std::size_t n = start.size(); n-- > 0;) {
    if (start[n] == 0) continue;
    for (std::size_t to = 0; to < n; ++to) start[to] += start[n] * moves_[n][to] / leaving_[n];
  }
  std::vector<double> times(start.size());
  for (std::size_t n = 0; n < times.size(); ++n) {
    double inflow = start[n];
    for (std::size_t i = 0; i < n; ++i) inflow += times[i] * moves_[i][n];
    if (inflow > 0) times[n] = inflow / leaving_[n];
  }
  return times;
}

// The shares are in proportion to the times from one entry into phase 0 to the next.
std::vector<double> stationary_phases(const Rates& generator) {
  if (generator.size() == 1) return {1};
  Rates moves = generator;
  std::vector<double> returning(moves.size());
  for (std::size_t i = 1; i < moves.size(); ++i) returning[i] = std::exchange(moves[i][0], 0);
  std::vector<double> start(moves.size());
  start[0] = 1;
  std::vector<double> shares = TimesInPhases(std::move(moves), std::move(returning)).from(start);
  const double total = sum_of(shares);
  for (double& share : shares) share /= total;
  return shares;
}

}  // namespace switchq::sim

#include "fit/candidates.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

namespace switchq::fitting {
namespace {

/// Fewer windows cannot tell phases apart, and more would only cost time. Both are empirical.
constexpr double fewest_windows = 30;
constexpr std::size_t most_windows = 60'000;

/// Erlang gaps of more phases are as good as constant, and slow to solve.
constexpr double most_erlang_phases = 50;

/// A fit deserves no more digits, and people are to read it.
double to_six_digits(double value) {
  const std::string text = fmt::format("{:.6g}", value);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

/// The variance of the gaps over their squared mean: 1 for Poisson arrivals.
double squared_variation(const std::vector<double>& gaps) {
  const double sum = std::accumulate(gaps.begin(), gaps.end(), 0.0);
  const double squares = std::inner_product(gaps.begin(), gaps.end(), gaps.begin(), 0.0);
  return sum > 0 ? squares * static_cast<double>(gaps.size()) / (sum * sum) - 1 : 1;
}

/// Erlang below a squared variation of 1. Above it, two exponentials that each make half the mean.
Distribution gap_law(double rate, double variation) {
  if (variation > 1) {
    const double rare = to_six_digits((1 - std::sqrt((variation - 1) / (variation + 1))) / 2);
    return Hyperexponential{{rare, 1 - rare},
                            {to_six_digits(2 * rare * rate), to_six_digits(2 * (1 - rare) * rate)}};
  }
  const double phases = std::round(1 / std::max(variation, 1 / most_erlang_phases));
  return Erlang{static_cast<int>(phases), to_six_digits(phases * rate)};
}

/// In all windows or, if there are too many, in stretches that are spread evenly over the log.
std::vector<double> sampled_counts(const std::vector<double>& times, double span, double width) {
  const auto windows = static_cast<std::size_t>(span / width);
  if (windows <= most_windows) return counts_in_windows(times, 0, width, windows);
  constexpr std::size_t stretches = 30;
  std::vector<double> counts;
  for (std::size_t i = 0; i < stretches; ++i) {
    const double start = span * static_cast<double>(i) / stretches;
    const auto more = counts_in_windows(times, start, width, most_windows / stretches);
    counts.insert(counts.end(), more.begin(), more.end());
  }
  return counts;
}

/// Keeps the mean time in each phase, and so the phases' shares.
PhaseMatrix generator_of(const HiddenChain& chain, double time_per_window) {
  PhaseMatrix generator = chain.moves;
  for (std::size_t from = 0; from < generator.size(); ++from) {
    std::vector<double>& row = generator[from];
    row[from] = 0;
    for (double& rate : row) rate = to_six_digits(rate / time_per_window);
    row[from] = -std::accumulate(row.begin(), row.end(), 0.0);
  }
  return generator;
}

/// The rate of the chain's class `k` in each phase, scaled to have this mean.
std::vector<double> rates_of(const HiddenChain& chain, std::size_t k, double mean_rate) {
  const std::vector<double> shares = phase_shares(chain.moves);
  std::vector<double> rates;
  for (const auto& means : chain.means) rates.push_back(means[k]);
  const double mean = std::inner_product(rates.begin(), rates.end(), shares.begin(), 0.0);
  for (double& rate : rates) rate = to_six_digits(rate * mean_rate / mean);
  return rates;
}

}  // namespace

Candidate Candidates::poisson() const {
  Candidate candidate{system_, "Poisson arrivals"};
  for (const ClassTraffic& one : traffic_.classes) {
    CustomerClass& customers = candidate.scenario.classes[one.customer_class];
    customers.arrival_rate = {to_six_digits(traffic_.rate_of(one))};
  }
  return candidate;
}

Candidate Candidates::renewal() const {
  Candidate candidate{system_, "renewal arrivals", traffic_.classes.size()};
  for (const ClassTraffic& one : traffic_.classes) {
    candidate.scenario.classes[one.customer_class].arrivals =
        Renewal{gap_law(traffic_.rate_of(one), squared_variation(gaps_between(one.times)))};
  }
  return candidate;
}

std::vector<double> Candidates::window_widths() const {
  double rate = 0;
  for (const ClassTraffic& one : traffic_.classes) rate += traffic_.rate_of(one);
  std::vector<double> widths = {1 / rate};
  while (3 * widths.back() * fewest_windows <= traffic_.span) widths.push_back(3 * widths.back());
  return widths;
}

Modulation Candidates::modulation(double width, std::size_t phases, bool is_shared) const {
  Counts counts;
  for (const ClassTraffic& one : traffic_.classes) {
    counts.push_back(sampled_counts(one.times, traffic_.span, width));
  }
  if (is_shared) return {width, {fit_hidden_chain(counts, phases)}};
  Modulation each{width};
  for (const auto& of_class : counts) each.chains.push_back(fit_hidden_chain({of_class}, phases));
  return each;
}

Candidate Candidates::modulated(const Modulation& modulation, double stretch) const {
  const std::size_t phases = modulation.chains.front().moves.size();
  const std::size_t classes = traffic_.classes.size();
  const bool is_shared = modulation.chains.size() < classes;
  Candidate candidate{system_,
                      fmt::format("Markov-modulated arrivals of {} phases{}", phases,
                                  is_shared ? ", which the classes share" : ""),
                      (phases - 1) * (classes + phases * modulation.chains.size())};
  MarkedArrivals marked{generator_of(modulation.chains.front(), stretch * modulation.width)};
  for (std::size_t i = 0; i < classes; ++i) {
    CustomerClass& customers = candidate.scenario.classes[traffic_.classes[i].customer_class];
    const HiddenChain& chain = modulation.chains[is_shared ? 0 : i];
    const auto rates = rates_of(chain, is_shared ? i : 0, traffic_.rate_of(traffic_.classes[i]));
    if (!is_shared) {
      customers.arrivals = Mmpp{rates, generator_of(chain, stretch * modulation.width)};
      continue;
    }
    PhaseMatrix& d1 = marked.d1[customers.name] = PhaseMatrix(phases, std::vector<double>(phases));
    for (std::size_t phase = 0; phase < phases; ++phase) {
      d1[phase][phase] = rates[phase];
      marked.d0[phase][phase] -= rates[phase];
    }
  }
  if (is_shared) candidate.scenario.marked_arrivals = std::move(marked);
  return candidate;
}

}  // namespace switchq::fitting

// Default measuring points, placed on the system's own time scale.
#include <algorithm>
#include <charconv>
#include <cmath>
#include <numeric>

#include <fmt/format.h>

#include "internal/arrivals.hpp"
#include "internal/metrics.hpp"
#include "limits.hpp"
#include "model/phases.hpp"
#include "model/resolve.hpp"

namespace switchq::scenarios {
namespace {

/// The mean, unless a power tail has carried it far from the bulk of the distribution.
double typical(const Distribution& distribution) {
  if (const auto* mixture = std::get_if<Mixture>(&distribution)) {
    double sum = 0;
    for (std::size_t i = 0; i < mixture->of.size(); ++i) {
      sum += mixture->probabilities[i] * typical(mixture->of[i]);
    }
    return sum;
  }
  const auto* pareto = std::get_if<Pareto>(&distribution);
  return pareto ? std::min(mean(distribution), 5 * pareto->min) : mean(distribution);
}

double typical_service(const CustomerClass& customers, std::optional<double> volume_limit) {
  double work = typical(customers.service);
  if (customers.service_per_volume > 0) {
    const double volume = typical(customers.volume);
    work += customers.service_per_volume * std::min(volume, volume_limit.value_or(volume));
  }
  return work / customers.service_speed.front();
}

/// Of the arrivals in `d1`, in a chain that also moves by the rates in `others`.
double long_run_rate(const PhaseMatrix& d1, const std::vector<PhaseMatrix>& others) {
  PhaseMatrix moves = d1;
  for (const PhaseMatrix& other : others) {
    for (std::size_t i = 0; i < moves.size(); ++i) {
      for (std::size_t j = 0; j < moves.size(); ++j) moves[i][j] += other[i][j];
    }
  }
  const std::vector<double> shares = stationary_phases(moves);
  double rate = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    rate += shares[i] * std::accumulate(d1[i].begin(), d1[i].end(), 0.0);
  }
  return rate;
}

/// The arrivals of a class per unit time, in the empty system; a batch counts as one.
struct ArrivalRate {
  const Scenario& scenario;
  const CustomerClass& customers;

  double operator()(std::monostate /*poisson_or_marked*/) const {
    if (is_poisson(customers)) return poisson_rate(customers, 0);
    const MarkedArrivals& process = scenario.marked_arrivals.value();
    std::vector<PhaseMatrix> others = {process.d0};
    for (const auto& [name, d1] : process.d1) {
      if (name != customers.name) others.push_back(d1);
    }
    return long_run_rate(process.d1.at(customers.name), others);
  }
  double operator()(const Renewal& process) const { return 1 / mean(process.gap); }
  double operator()(const Mmpp& process) const {
    const std::vector<double> shares = stationary_phases(process.generator);
    return std::inner_product(shares.begin(), shares.end(), process.rates.begin(), 0.0);
  }
  double operator()(const MarkovianArrivals& process) const {
    return long_run_rate(process.d1, {process.d0});
  }
  double operator()(const Replay& replay) const {
    const std::vector<double>& times = replay.log->times;
    const double span = times.back() - times.front();
    return replay.speed_up * static_cast<double>(times.size()) / (span > 0 ? span : 1);
  }
};

double customer_rate(const Scenario& scenario, const CustomerClass& customers) {
  const double arrivals = std::visit(ArrivalRate{scenario, customers}, customers.arrivals);
  return customers.batch ? arrivals * mean(*customers.batch) : arrivals;
}

/// Rough figures that only place the points; no result depends on their accuracy.
struct TimeScale {
  /// The stay of a customer who finds the system empty.
  double lone_stay = 0;
  /// The same, stretched by the load.
  double busy_period = 0;
};

TimeScale time_scale(const Scenario& scenario) {
  double total_rate = 0;
  double serving = 0;
  double switching = 0;
  for (const CustomerClass& customers : scenario.classes) {
    const double rate = customers.capacity == 0 ? 0 : customer_rate(scenario, customers);
    total_rate += rate;
    serving += rate * typical_service(customers, scenario.volume_limit);
    switching += rate * typical(customers.switchover);
  }
  const double lone_stay = (serving + switching > 0 ? serving + switching : 1) / total_rate;
  const auto servers = static_cast<double>(scenario.servers);
  const double congestion = std::min(std::pow(serving / servers, servers), 0.9);
  return {lone_stay, lone_stay / (1 - congestion)};
}

double to_one_digit(double value) {
  // The nudge sends a tie such as 2.5 the same way in every unit of time.
  const double nudged = value * (1 + 1e-9);
  const std::string text = fmt::format(
      "{:.0e}", std::clamp(nudged, limits::smallest_magnitude, limits::largest_magnitude));
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

/// Appends every way to give `classes` more classes at most `total` customers.
void extend_states(std::vector<double>& state, std::size_t classes, int total,
                   std::vector<std::vector<double>>& states) {
  if (classes == 0) {
    states.push_back(state);
    return;
  }
  for (int count = 0; count <= total; ++count) {
    state.push_back(count);
    extend_states(state, classes - 1, total - count, states);
    state.pop_back();
  }
}

std::vector<std::vector<double>> small_states(std::size_t classes, int numbers_up_to) {
  std::vector<std::vector<double>> states;
  if (classes < 2 || classes > 4) return states;
  const int total = classes == 2 ? std::min(numbers_up_to, 10) : classes == 3 ? 3 : 2;
  std::vector<double> state;
  extend_states(state, classes, total, states);
  return states;
}

}  // namespace

std::vector<double> volume_points(const Scenario& scenario) {
  if (scenario.measure.volumes) return *scenario.measure.volumes;
  if (const auto limit = scenario.volume_limit) return {*limit / 4, *limit / 2, 3 * *limit / 4};
  // The volume of one large customer, or of all those in service on many servers.
  double largest = 0;
  double in_service = 0;
  for (const CustomerClass& customers : scenario.classes) {
    largest = std::max(largest, typical(customers.volume));
    in_service += typical(customers.volume) * customer_rate(scenario, customers) *
                  typical_service(customers, std::nullopt);
  }
  if (largest == 0) return {0};
  const double scale =
      std::clamp(in_service / 3, largest, largest * static_cast<double>(scenario.servers));
  return {to_one_digit(scale), to_one_digit(3 * scale), to_one_digit(10 * scale)};
}

void set_default_points(Scenario& scenario) {
  Measure& measure = scenario.measure;
  if (!measure.lst_points || !measure.times) {
    const auto [stay, period] = time_scale(scenario);
    if (!measure.lst_points) {
      measure.lst_points = {to_one_digit(0.1 / period), to_one_digit(0.5 / period),
                            to_one_digit(2 / period)};
    }
    if (!measure.times) {
      measure.times = {to_one_digit(0.7 * stay), to_one_digit(1.5 * std::sqrt(stay * period)),
                       to_one_digit(3 * period)};
    }
  }
  if (!measure.quantiles) measure.quantiles = {0.5, 0.9, 0.99};
  if (!measure.pgf_points) measure.pgf_points = std::vector<std::vector<double>>{};
  if (!measure.transient_times) measure.transient_times = std::vector<double>{};
  if (!measure.joint_numbers) {
    measure.joint_numbers = small_states(scenario.classes.size(), measure.numbers_up_to);
  }
}

}  // namespace switchq::scenarios

// Default measuring points, placed on the system's own time scale.
#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "internal/metrics.hpp"
#include "limits.hpp"
#include "model/resolve.hpp"

namespace switchq::scenarios {
namespace {

/// The mean, unless a power tail has carried it far from the bulk of the distribution.
double typical(const Distribution& distribution) {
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

/// Rough figures that only place the points; no result depends on their accuracy.
struct TimeScale {
  /// The stay of a customer who finds the system empty.
  double lone_stay = 0;
  /// The same, stretched by the load.
  double busy_period = 0;
};

TimeScale time_scale(const Scenario& scenario) {
  double arrival_rate = 0;
  double serving = 0;
  double switching = 0;
  for (const CustomerClass& customers : scenario.classes) {
    const double rate = customers.capacity == 0 ? 0 : customers.arrival_rate.front();
    arrival_rate += rate;
    serving += rate * typical_service(customers, scenario.volume_limit);
    switching += rate * typical(customers.switchover);
  }
  const double lone_stay = (serving + switching > 0 ? serving + switching : 1) / arrival_rate;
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
  double largest = 0;
  for (const CustomerClass& customers : scenario.classes) {
    largest = std::max(largest, typical(customers.volume));
  }
  if (largest == 0) return {0};
  return {to_one_digit(largest), to_one_digit(3 * largest), to_one_digit(10 * largest)};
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

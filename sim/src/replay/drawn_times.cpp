#include "replay/drawn_times.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "distributions/law.hpp"
#include "internal/data.hpp"

namespace switchq::sim {
namespace {

/// The services and switches of the class that no log gives.
std::vector<const Distribution*> drawn_times(const CustomerClass& of) {
  const LoggedArrivals* log = scenarios::log_of(of);
  std::vector<const Distribution*> times = {&of.switchover};
  for (const auto& [from, time] : of.switchover_from) times.push_back(&time);
  if (log == nullptr || log->services.empty()) times.push_back(&of.service);
  return times;
}

bool draws_volumes(const CustomerClass& of) {
  const LoggedArrivals* log = scenarios::log_of(of);
  return log == nullptr || log->volumes.empty();
}

bool is_constant(const Distribution* distribution) {
  return minimum(*distribution) == maximum(*distribution);
}

/// Those that can make a mean as large as they are.
std::vector<const Distribution*> unlimited_draws(const Scenario& scenario,
                                                 const CustomerClass& of) {
  std::vector<const Distribution*> values = drawn_times(of);
  if (draws_volumes(of) && !scenario.volume_limit && !of.volume_limit && !of.volume_threshold) {
    values.push_back(&of.volume);
  }
  return values;
}

/// The part of E X² from the largest values, whose probability is `share`, summed over its halves.
double mean_square_in_tail(const Law& law, double share) {
  double sum = 0;
  for (int halvings = 1; halvings <= 64; ++halvings) {
    const double p = std::ldexp(share, -halvings);
    sum += p * std::pow(law.inverse_survival(1.5 * p), 2);
  }
  return sum;
}

}  // namespace

bool draws_nothing(const Scenario& scenario) {
  return std::ranges::all_of(scenario.classes, [](const CustomerClass& of) {
    return scenarios::log_of(of) != nullptr && std::ranges::all_of(drawn_times(of), is_constant) &&
           (!draws_volumes(of) || is_constant(&of.volume)) &&
           (!of.patience || is_constant(&*of.patience));
  });
}

bool drawn_values_have_moment(const Scenario& scenario, int order) {
  const auto has_moment = [order](const Distribution* distribution) {
    return std::isfinite(raw_moment(*distribution, order));
  };
  return std::ranges::all_of(scenario.classes, [&](const CustomerClass& of) {
    return std::ranges::all_of(unlimited_draws(scenario, of), has_moment);
  });
}

bool has_undrawn_tail(const Scenario& scenario, std::size_t k, double draws) {
  // What is due ten times is missed by one run in 22,000.
  constexpr double enough_draws = 10;
  if (draws <= enough_draws) return false;
  return std::ranges::any_of(
      unlimited_draws(scenario, scenario.classes[k]), [&](const Distribution* value) {
        const SharedLaw law = law_of(*value);
        return mean_square_in_tail(*law, enough_draws / draws) > law->moment(2) / 2;
      });
}

}  // namespace switchq::sim

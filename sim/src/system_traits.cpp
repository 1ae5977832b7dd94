#include "system_traits.hpp"

#include <algorithm>
#include <cmath>

#include "arrivals/rates.hpp"
#include "distributions/law.hpp"
#include "internal/arrivals.hpp"

namespace switchq::sim {
namespace {

/// A volume with a density is never exactly 0, though its support may begin there.
bool is_always_positive(const Distribution& volume) {
  return minimum(volume) > 0 || law_of(volume)->survival(0) >= 1 - 1e-14;
}

/// The tightest of the limits that the class's own volume counts against.
std::optional<double> own_volume_limit(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  std::optional<double> tightest;
  for (const auto& limit : {scenario.volume_limit, of.volume_limit, of.volume_threshold}) {
    if (limit) tightest = std::min(*limit, tightest.value_or(*limit));
  }
  return tightest;
}

bool nobody_waits(const Scenario& scenario) {
  return scenario.servers == unlimited_servers ||
         scenario.discipline == Discipline::processor_sharing;
}

/// What the server faces when a busy period starts depends on the classes that it served before.
bool idle_server_remembers(const Scenario& scenario) {
  return scenario.idle.rule != IdleRule::reset &&
         std::ranges::any_of(scenario.classes, has_switchover);
}

bool can_be_interrupted(const Scenario& scenario) {
  return is_preemptive(scenario) && !nobody_waits(scenario);
}

}  // namespace

bool has_one_server(const Scenario& scenario) {
  return scenario.servers == 1 && scenario.discipline != Discipline::processor_sharing;
}

bool is_preemptive(const Scenario& scenario) {
  return scenario.classes.size() == 1 || scenario.servers == unlimited_servers ||
         (scenario.discipline == Discipline::priority &&
          scenario.preemption.service != ServiceRule::none);
}

bool can_enter(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  const std::optional<double> limit = own_volume_limit(scenario, k);
  return mean_arrival_rate(scenario, k) > 0 && of.capacity != 0 &&
         (!limit || minimum(of.volume) <= *limit * (1 + volume_slack));
}

bool takes_limited_volume(const Scenario& scenario, std::size_t k) {
  return scenario.volume_limit && maximum(scenario.classes[k].volume) > 0;
}

bool takes_shared_room(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  const bool any_threshold = std::ranges::any_of(scenario.classes, [](const CustomerClass& each) {
    return each.volume_threshold.has_value();
  });
  return scenario.capacity || takes_limited_volume(scenario, k) || of.volume_threshold ||
         (any_threshold && maximum(of.volume) > 0);
}

bool is_self_contained(const Scenario& scenario, std::size_t count) {
  bool upper_take_room = false;
  bool lower_take_room = false;
  bool upper_remember = false;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& of = scenario.classes[k];
    (k < count ? upper_take_room : lower_take_room) |= takes_shared_room(scenario, k);
    upper_remember |= k < count && (!of.switchover_from.empty() ||
                                    (has_switchover(of) && idle_server_remembers(scenario)));
  }
  return count == scenario.classes.size() ||
         (is_preemptive(scenario) && !(upper_take_room && lower_take_room) && !upper_remember);
}

bool can_be_refused(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  return of.capacity || scenario.capacity || of.volume_threshold ||
         (own_volume_limit(scenario, k) && maximum(of.volume) > 0);
}

bool can_be_lost_by_interruption(const Scenario& scenario, std::size_t k) {
  return scenario.preemption.service == ServiceRule::loss && interruption_rate(scenario, k) > 0;
}

bool can_be_pushed_out(const Scenario& scenario, std::size_t k) {
  for (std::size_t higher = 0; higher < k && scenario.push_out; ++higher) {
    if (can_enter(scenario, higher) &&
        (scenario.capacity || takes_limited_volume(scenario, higher))) {
      return !nobody_waits(scenario);
    }
  }
  return false;
}

bool can_abandon(const Scenario& scenario, std::size_t k) {
  return scenario.classes[k].patience && !nobody_waits(scenario);
}

bool has_switchover(const CustomerClass& of) {
  return maximum(of.switchover) > 0 ||
         std::ranges::any_of(of.switchover_from,
                             [](const auto& from) { return maximum(from.second) > 0; });
}

bool is_bounded(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  return of.capacity || scenario.capacity || number_that_stops_arrivals(of) ||
         (own_volume_limit(scenario, k) && is_always_positive(of.volume)) ||
         (can_abandon(scenario, k) && std::isfinite(mean(*of.patience))) ||
         (scenario.servers == unlimited_servers && std::isfinite(mean(of.service)));
}

double interruption_rate(const Scenario& scenario, std::size_t k) {
  double rate = 0;
  for (std::size_t higher = 0; higher < k && can_be_interrupted(scenario); ++higher) {
    rate += peak_arrival_rate(scenario, higher) / mean_batch(scenario.classes[higher]);
  }
  return rate;
}

// While the class is served the higher ones are empty, so only their own volume can keep them out.
double sure_interruption_rate(const Scenario& scenario, std::size_t k) {
  if (!has_one_server(scenario) || !can_be_interrupted(scenario) ||
      takes_shared_room(scenario, k)) {
    return 0;
  }
  double rate = 0;
  for (std::size_t higher = 0; higher < k; ++higher) {
    const CustomerClass& of = scenario.classes[higher];
    const std::optional<double> limit = own_volume_limit(scenario, higher);
    if (!scenarios::is_poisson(of) || of.capacity == 0 || of.volume_threshold) continue;
    const double too_large = limit ? law_of(of.volume)->survival(*limit * (1 + volume_slack)) : 0;
    rate += scenarios::poisson_rate(of, 0) * (1 - too_large);
  }
  return rate;
}

}  // namespace switchq::sim

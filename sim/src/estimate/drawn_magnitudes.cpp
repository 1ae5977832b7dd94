#include "estimate/drawn_magnitudes.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model.hpp"
#include "estimate/moments.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

double shortest_mean_gap(const Scenario& scenario) {
  double rate = 0;
  for (const CustomerClass& of : scenario.classes) rate = std::max(rate, of.arrival_rate.front());
  return 1 / rate;
}

double usual_volume(const Scenario& scenario) {
  double largest = 0;
  for (const CustomerClass& of : scenario.classes) largest = std::max(largest, typical(of.volume));
  return largest > 0 ? std::min(largest, scenario.volume_limit.value_or(never)) : 1;
}

/// Per unit of work on a customer of the class, roughly.
double switches_back(const Scenario& scenario, std::size_t k) {
  return scenario.preemption.service == ServiceRule::loss ? 0 : interruption_rate(scenario, k);
}

/// Roughly, as if the time were a gamma variate with its first two moments.
double work_of_all_attempts(const Distribution& time, double interruption_rate) {
  const double usual = typical(time);
  const double spread = std::clamp(raw_moment(time, 2) / (usual * usual) - 1, 1e-6, 1.0);
  const double log_attempts = std::log1p(interruption_rate * usual * spread) / spread;
  return std::expm1(std::min(log_attempts, 40.0)) / interruption_rate;
}

/// All attempts together take a roughly exponential time, however short each one is.
void add_attempts(Magnitudes& times, const Distribution& time, double interruption_rate,
                  const Magnitudes::Draws& draws) {
  if (interruption_rate == 0 || maximum(time) == 0) return;
  times.add(Exponential{1 / work_of_all_attempts(time, interruption_rate)}, draws);
}

double rate_of_switch_repeats(const Scenario& scenario, std::size_t k) {
  const bool repeats = scenario.preemption.switchover == SwitchRule::repeat;
  return repeats ? sure_interruption_rate(scenario, k) : 0;
}

double usual_switch(const Scenario& scenario, std::size_t k) {
  const Distribution& time = scenario.classes[k].switchover;
  const double repeats = rate_of_switch_repeats(scenario, k);
  return repeats > 0 && maximum(time) > 0 ? work_of_all_attempts(time, repeats) : typical(time);
}

}  // namespace

Magnitudes services_of(const Scenario& scenario, std::size_t k) {
  Magnitudes times(shortest_mean_gap(scenario));
  if (!can_enter(scenario, k)) return times;
  const CustomerClass& of = scenario.classes[k];
  const double rate = of.arrival_rate.front();
  const double slowness =
      (1 + switches_back(scenario, k) * usual_switch(scenario, k)) / of.service_speed.front();
  const ServiceRule rule = scenario.preemption.service;
  const bool cuts = rule == ServiceRule::repeat || rule == ServiceRule::loss;
  const double cut_rate = cuts ? sure_interruption_rate(scenario, k) : 0;
  if (rule == ServiceRule::repeat) {
    add_attempts(times, of.service, cut_rate / of.service_speed.front(), {rate, slowness});
  }
  times.add(of.service, {.rate = rate, .factor = slowness, .cut_rate = cut_rate});
  if (const double factor = of.service_per_volume * slowness; factor > 0) {
    times.add(of.volume, {rate, factor, factor * scenario.volume_limit.value_or(never)});
  }
  return times;
}

Magnitudes switches_of(const Scenario& scenario, std::size_t k) {
  Magnitudes times(shortest_mean_gap(scenario));
  if (!can_enter(scenario, k)) return times;
  const CustomerClass& of = scenario.classes[k];
  const Magnitudes::Draws draws{
      .rate = of.arrival_rate.front() * (1 + switches_back(scenario, k) * typical(of.service)),
      .cut_rate = rate_of_switch_repeats(scenario, k)};
  const auto add = [&](const Distribution& time) {
    times.add(time, draws);
    add_attempts(times, time, draws.cut_rate, {draws.rate});
  };
  add(of.switchover);
  for (const auto& [from, time] : of.switchover_from) add(time);
  return times;
}

Magnitudes volumes_of(const Scenario& scenario, std::span<const double> mean_sojourns) {
  Magnitudes volumes(usual_volume(scenario));
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (!can_enter(scenario, k)) continue;
    const CustomerClass& of = scenario.classes[k];
    const double known = k < mean_sojourns.size() ? mean_sojourns[k] : 0;
    const double guess = shortest_mean_gap(scenario) + typical(of.service) +
                         typical(of.switchover) + of.service_per_volume * typical(of.volume);
    volumes.add(of.volume, {.rate = of.arrival_rate.front(),
                            .largest = scenario.volume_limit.value_or(never),
                            .weight = known > 0 ? known : guess});
  }
  return volumes;
}

}  // namespace switchq::sim

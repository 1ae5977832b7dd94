#include "trust/drawn_magnitudes.hpp"

#include <algorithm>
#include <cmath>

#include "arrivals/rates.hpp"
#include "distributions/law.hpp"
#include "engine/model.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

double shortest_mean_gap(const Scenario& scenario) {
  double rate = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    rate = std::max(rate, mean_arrival_rate(scenario, k));
  }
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

/// All attempts together take a roughly exponential time, however short each one is.
void add_attempts(Magnitudes& times, const Distribution& time, double interruption_rate,
                  const Magnitudes::Draws& draws) {
  if (interruption_rate == 0 || maximum(time) == 0) return;
  times.add(Exponential{1 / time_of_all_attempts(time, interruption_rate)}, draws);
}

}  // namespace

Magnitudes services_of(const Scenario& scenario, std::size_t k) {
  Magnitudes times(shortest_mean_gap(scenario));
  if (!can_enter(scenario, k)) return times;
  const CustomerClass& of = scenario.classes[k];
  const double rate = mean_arrival_rate(scenario, k);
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
    times.add(of.volume, {rate, factor, factor * largest_admitted_volume(scenario, k)});
  }
  return times;
}

Magnitudes switches_of(const Scenario& scenario, std::size_t k) {
  Magnitudes times(shortest_mean_gap(scenario));
  if (!can_enter(scenario, k)) return times;
  const CustomerClass& of = scenario.classes[k];
  const Magnitudes::Draws draws{.rate = mean_arrival_rate(scenario, k) *
                                        (1 + switches_back(scenario, k) * typical(of.service)),
                                .cut_rate = rate_of_switch_repeats(scenario, k)};
  const auto add = [&](const Distribution& time) {
    times.add(time, draws);
    add_attempts(times, time, draws.cut_rate, {draws.rate});
  };
  add(of.switchover);
  for (const auto& [from, time] : of.switchover_from) add(time);
  return times;
}

Magnitudes bursts_of(const Scenario& scenario, const Load& load, std::size_t k) {
  Magnitudes backlogs(shortest_mean_gap(scenario));
  const Demand& own = load.of(k).own;
  if (own.rate == 0) return backlogs;
  if (const auto& batch = scenario.classes[k].batch) {
    backlogs.add(*batch, {.rate = own.rate / mean(*batch), .factor = own.load / own.rate});
  }
  for (const Burstiness::Phase& phase : load.of(k).burstiness.phases) {
    const double overload =
        load.of_first(scenario.classes.size()).load + own.load * (phase.relative_rate - 1) - 1;
    if (overload <= 0 || phase.relative_rate <= 1) continue;
    backlogs.add(Exponential{1 / phase.mean_stay},
                 {.rate = phase.time_share / phase.mean_stay, .factor = overload});
  }
  return backlogs;
}

Magnitudes gaps_of(const Scenario& scenario, std::size_t k) {
  Magnitudes gaps(shortest_mean_gap(scenario));
  if (const auto* process = std::get_if<Renewal>(&scenario.classes[k].arrivals)) {
    gaps.add(process->gap, {.rate = 1 / mean(process->gap)});
  }
  return gaps;
}

Magnitudes offered_volumes_of(const Scenario& scenario, std::size_t k) {
  Magnitudes volumes(usual_volume(scenario));
  volumes.add(scenario.classes[k].volume, {.rate = mean_arrival_rate(scenario, k)});
  return volumes;
}

Magnitudes held_volumes_of(const Scenario& scenario, std::span<const double> mean_sojourns) {
  Magnitudes volumes(usual_volume(scenario));
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (!can_enter(scenario, k)) continue;
    const CustomerClass& of = scenario.classes[k];
    const double known = k < mean_sojourns.size() ? mean_sojourns[k] : 0;
    const double guess = shortest_mean_gap(scenario) + typical(of.service) +
                         typical(of.switchover) + of.service_per_volume * typical(of.volume);
    volumes.add(of.volume, {.rate = mean_arrival_rate(scenario, k),
                            .largest = largest_admitted_volume(scenario, k),
                            .weight = known > 0 ? known : guess});
  }
  return volumes;
}

}  // namespace switchq::sim

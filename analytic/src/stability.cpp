// The rules of stability, which docs/methods.md lists and derives. Callers trust the answer, so
// anything short of certain is `unknown`.
#include "stability.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <switchq/solve.hpp>

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/load.hpp"
#include "common/method.hpp"
#include "common/room.hpp"
#include "transform/transform.hpp"

namespace switchq {
namespace analytic {
namespace {

using Verdicts = std::vector<Stability>;

/// Whether a backlog of class k takes in all its arrivals, and loses none of them unserved.
bool keeps_its_backlog(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  return can_grow_for_ever(scenario, k) && !customers.patience && !customers.volume_threshold &&
         !can_be_pushed_out(scenario, k);
}

/// Whether a customer of class k takes its mean work from the servers, interrupted or not.
bool keeps_its_work(const Scenario& scenario, std::size_t k) {
  const ServiceRule rule = scenario.preemption.service;
  return rule == ServiceRule::resume || !can_be_interrupted(scenario, k) ||
         (rule == ServiceRule::repeat && exponential_service_rate(scenario.classes[k]));
}

/// Whether a service of any class, once begun, is over in a finite mean time.
bool services_end(const Scenario& scenario) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (class_room(scenario, k) > 0 && std::isinf(mean_work(scenario.classes[k]))) return false;
  }
  return true;
}

/// The largest mean of any switch to the class.
double longest_switch(const CustomerClass& customers) {
  double longest = mean(customers.switchover);
  for (const auto& [origin, time] : customers.switchover_from)
    longest = std::max(longest, mean(time));
  return longest;
}

bool switches_end(const Scenario& scenario) {
  return std::ranges::none_of(scenario.classes, [](const CustomerClass& customers) {
    return std::isinf(longest_switch(customers));
  });
}

bool fits(double load, const Scenario& scenario) {
  return load < static_cast<double>(scenario.servers) * (1 - load_rounding);
}

/// Periodic arrivals can keep the servers exactly full without a growing queue.
bool overloads(double load, const Scenario& scenario) {
  if (std::ranges::none_of(scenario.classes, is_periodic)) return !fits(load, scenario);
  return load > static_cast<double>(scenario.servers) * (1 + load_rounding);
}

/// The load of class k if it is sure to be served in full, however long or short its queue is.
double least_load(const Scenario& scenario, std::size_t k) {
  if (!keeps_its_backlog(scenario, k) || !keeps_its_work(scenario, k)) return 0;
  const std::vector<double>& speeds = scenario.classes[k].service_speed;
  const CustomerRates rates = customer_rates(scenario, k);
  if (rates.least == 0) return 0;
  return backlog_load(scenario, k) * (rates.least / rates.in_backlog) *
         (speeds.back() / std::ranges::max(speeds));
}

/// The most that the classes above k can take from a backlog of class k. Each of their arrivals
/// causes at most one switch to its own class, and one back to a lower class.
double most_load_above(const Scenario& scenario, std::size_t k) {
  double load = 0;
  double switch_back = longest_switch(scenario.classes[k]);
  for (std::size_t j = k; j-- > 0;) {
    if (class_room(scenario, j) == 0) continue;
    if (!keeps_its_work(scenario, j) && scenario.preemption.service != ServiceRule::loss) {
      return unbounded;
    }
    const CustomerClass& customers = scenario.classes[j];
    const double rate = customer_rates(scenario, j).most;
    const double work = rate * mean_work(customers) / std::ranges::min(customers.service_speed);
    load +=
        std::min(work, class_room(scenario, j)) + rate * (longest_switch(customers) + switch_back);
    switch_back = std::max(switch_back, longest_switch(customers));
  }
  return load;
}

void by_room(const Scenario& scenario, Verdicts& verdicts) {
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    if (class_room(scenario, k) < unbounded) verdicts[k] = Stability::stable;
  }
}

/// Those who wait are no more than the customers of an infinite-server queue with the patience as
/// its service time. Those who have begun are no more than the servers.
void by_patience(const Scenario& scenario, Verdicts& verdicts) {
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    const auto& patience = scenario.classes[k].patience;
    if (patience && std::isfinite(mean(*patience))) verdicts[k] = Stability::stable;
  }
}

void by_unlimited_servers(const Scenario& scenario, Verdicts& verdicts) {
  for (std::size_t k = 0; k < verdicts.size() && scenario.servers == unlimited_servers; ++k) {
    if (std::isfinite(mean_work(scenario.classes[k]))) verdicts[k] = Stability::stable;
  }
}

/// Under preemption a backlog does not see the lower classes, so the criterion of the transforms
/// holds for as many leading classes as meet their assumptions.
void by_traffic(const Scenario& system, Verdicts& verdicts) {
  Scenario scenario = system;
  scenario.idle = {};  // a server with a backlog is never idle
  const auto has_arrivals = [&] {
    for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
      if (ever_arrives(scenario, k)) return true;
    }
    return false;
  };
  while (has_arrivals()) {
    scenario = without_unreachable_limits(std::move(scenario));
    if (applicability(transform_method(), scenario).applies) {
      std::ranges::copy(transform_stability(scenario), verdicts.begin());
      return;
    }
    if (scenario.preemption.service == ServiceRule::none) return;
    scenario.classes.pop_back();
  }
}

/// A backlog of class k gets all that the higher classes leave.
void by_priority_load(const Scenario& scenario, Verdicts& verdicts) {
  // Without preemption a lower class holds the higher ones up, with its services too.
  const bool gets_a_turn =
      scenario.preemption.service != ServiceRule::none || services_end(scenario);
  double least_above = 0;
  bool is_starved = false;
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    const bool keeps_work = keeps_its_work(scenario, k);
    const double own = backlog_load(scenario, k);
    const bool takes_no_more = keeps_work || scenario.preemption.service == ServiceRule::loss;
    if (verdicts[k] == Stability::unknown && can_grow_for_ever(scenario, k)) {
      if (keeps_its_backlog(scenario, k) &&
          (is_starved || overloads(least_above + (keeps_work ? own : 0), scenario))) {
        verdicts[k] = Stability::unstable;
      } else if (gets_a_turn && takes_no_more &&
                 std::isfinite(longest_switch(scenario.classes[k])) &&
                 fits(most_load_above(scenario, k) + own, scenario)) {
        verdicts[k] = Stability::stable;
      }
    }
    least_above += least_load(scenario, k);
    is_starved = is_starved || verdicts[k] == Stability::unstable;
  }
}

/// Bounds on the share of time that one long line of all classes spends in switches. Poisson
/// customers follow each other at random, so for them it is known exactly.
Interval switching_load_in_one_line(const Scenario& scenario) {
  const std::size_t classes = scenario.classes.size();
  std::vector<double> rates(classes);
  double total_rate = 0;
  bool is_random_order = true;
  for (std::size_t k = 0; k < classes; ++k) {
    total_rate += rates[k] = backlog_rate(scenario, k);
    const CustomerClass& customers = scenario.classes[k];
    if (rates[k] > 0 &&
        (!keeps_its_backlog(scenario, k) || !is_poisson(customers) || customers.batch)) {
      is_random_order = false;
    }
  }
  double load = 0;
  for (std::size_t k = 0; k < classes; ++k) {
    const CustomerClass& customers = scenario.classes[k];
    if (rates[k] == 0 || rates[k] == total_rate) continue;
    if (!is_random_order) load += rates[k] * longest_switch(customers);
    for (std::size_t last = 0; last < classes && is_random_order; ++last) {
      if (last == k || rates[last] == 0) continue;
      const auto special = customers.switchover_from.find(scenario.classes[last].name);
      const bool is_special = special != customers.switchover_from.end();
      load += rates[k] * rates[last] / total_rate *
              mean(is_special ? special->second : customers.switchover);
    }
  }
  return {is_random_order ? load : 0, load};
}

/// Without priorities the backlogs grow together, and crowd out the classes that cannot grow.
void by_total_load(const Scenario& scenario, Verdicts& verdicts) {
  if (scenario.discipline == Discipline::priority) return;
  Interval load = switching_load_in_one_line(scenario);
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    load.low += keeps_its_backlog(scenario, k) ? backlog_load(scenario, k) : 0;
    load.high += verdicts[k] == Stability::stable ? 0 : backlog_load(scenario, k);
  }
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    if (verdicts[k] != Stability::unknown || !can_grow_for_ever(scenario, k)) continue;
    if (keeps_its_backlog(scenario, k) && overloads(load.low, scenario)) {
      verdicts[k] = Stability::unstable;
    } else if (fits(load.high, scenario) && services_end(scenario) && switches_end(scenario)) {
      verdicts[k] = Stability::stable;
    }
  }
}

/// Positive volumes keep a queue finite. But volumes may be ever so small, so a queue that gets no
/// service still creeps upwards.
void by_volume(const Scenario& scenario, Verdicts& verdicts) {
  const auto is_endless = [](const CustomerClass& customers) {
    return std::isinf(mean(customers.service));
  };
  if (std::ranges::any_of(scenario.classes, is_endless) || !switches_end(scenario)) return;
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    bool may_starve = false;
    const std::size_t rivals = scenario.discipline == Discipline::priority ? k : verdicts.size();
    for (std::size_t j = 0; j < rivals; ++j) {
      may_starve =
          may_starve || (can_grow_for_ever(scenario, j) && verdicts[j] != Stability::stable);
    }
    if (!can_grow_for_ever(scenario, k) && !may_starve) verdicts[k] = Stability::stable;
  }
}

struct StabilityRule {
  /// It is not applied to a scenario with any other feature.
  Features features;
  /// Settles the classes that it can, given the verdicts of the rules before it.
  void (*apply)(const Scenario&, Verdicts&);
};

const std::vector<StabilityRule>& stability_rules() {
  using enum Feature;
  constexpr Features for_all = {several_classes,
                                switchovers,
                                switchover_from,
                                repeated_switches,
                                repeated_service,
                                identical_repeats,
                                preemptive_loss,
                                no_preemption,
                                several_servers,
                                volume_limit,
                                capacity,
                                class_capacity,
                                class_volume_limit,
                                push_out,
                                patience,
                                idle_stay,
                                idle_switch_to,
                                queue_dependent_speed,
                                service_per_volume,
                                pairs,
                                queue_dependent_arrivals,
                                renewal_arrivals,
                                markovian_arrivals,
                                marked_arrivals,
                                batches};
  constexpr Features any_discipline = for_all.with({volume_threshold, processor_sharing, fifo});
  static const std::vector<StabilityRule> rules = {
      {for_all, by_traffic},
      {any_discipline.with({unlimited_servers, replay}), by_room},
      {for_all.with({volume_threshold, fifo}), by_patience},
      {any_discipline.with({unlimited_servers}), by_unlimited_servers},
      {for_all.with({volume_threshold}), by_priority_load},
      {any_discipline, by_total_load},
      {any_discipline.with({unlimited_servers}), by_volume},
  };
  return rules;
}

}  // namespace

std::vector<Stability> stability_verdicts(const Scenario& system) {
  Verdicts verdicts(system.classes.size(), Stability::unknown);
  const Features features = features_of(system);
  for (const StabilityRule& rule : stability_rules()) {
    if (features.is_within(rule.features)) rule.apply(system, verdicts);
  }
  return verdicts;
}

}  // namespace analytic

std::vector<Stability> stability(const Scenario& scenario) {
  return analytic::stability_verdicts(analytic::without_unreachable_limits(resolve(scenario)));
}

}  // namespace switchq

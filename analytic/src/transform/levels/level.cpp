#include "transform/levels/level.hpp"

#include <algorithm>

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"

namespace switchq::analytic::transform {
namespace {

bool is_random(const Distribution& distribution) {
  return minimum(distribution) < maximum(distribution);
}

/// The volume's term comes last.
Activity serving_of(const CustomerClass& customers, ServiceRule rule, double higher_rate,
                    Work& work) {
  const double speed = customers.service_speed.front();
  std::vector<Law> redrawn;
  std::optional<Law> kept;
  Law service(customers.service, 1 / speed, &work);
  if (service_follows_volume(customers)) {
    kept.emplace(customers.volume, customers.service_per_volume / speed, &work);
  }
  if (rule == ServiceRule::repeat_identical && (!kept || kept->is_constant())) {
    if (kept) redrawn.push_back(std::move(*kept));
    kept = std::move(service);
  } else {
    redrawn.push_back(std::move(service));
  }
  const bool repeats = rule == ServiceRule::repeat || rule == ServiceRule::repeat_identical;
  const Interruption interruption = repeats                     ? Interruption::repeat
                                    : rule == ServiceRule::loss ? Interruption::abandon
                                                                : Interruption::resume;
  return {std::move(redrawn), std::move(kept), interruption, higher_rate};
}

}  // namespace

Order order_of(const Scenario& scenario) {
  if (scenario.classes.size() == 1) return Order::preemptive;
  if (scenario.discipline == Discipline::fifo) return Order::fifo;
  return scenario.preemption.service == ServiceRule::none ? Order::non_preemptive
                                                          : Order::preemptive;
}

bool has_protected_switches(std::span<const Level> levels) {
  return std::ranges::any_of(levels, [](const Level& level) {
    return level.is_protected && level.switching.takes_time();
  });
}

bool keeps_two_random_terms(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  return scenario.preemption.service == ServiceRule::repeat_identical &&
         can_be_interrupted(scenario, k) && service_follows_volume(customers) &&
         is_random(customers.service) && is_random(customers.volume);
}

std::vector<Level> levels_of(const Scenario& scenario, Work& work) {
  const Interruption switch_rule = scenario.preemption.switchover == SwitchRule::repeat
                                       ? Interruption::repeat
                                       : Interruption::resume;
  const Order order = order_of(scenario);
  const ServiceRule service_rule =
      order == Order::preemptive ? scenario.preemption.service : ServiceRule::resume;
  std::vector<Level> levels;
  levels.reserve(scenario.classes.size());
  double higher_rate = 0;
  for (const CustomerClass& customers : scenario.classes) {
    levels.push_back({poisson_rate(customers), higher_rate,
                      Activity({Law(customers.switchover, 1, &work)}, {}, switch_rule, higher_rate),
                      serving_of(customers, service_rule, higher_rate, work)});
    higher_rate = levels.back().total_rate();
  }
  // From the first switchover down, protected levels carry the services of all classes below.
  bool carries_services = false;
  for (std::size_t k = 0; k < levels.size(); ++k) {
    Level& level = levels[k];
    level.unit_cost = 1 + level.switching.cost() + level.serving.cost();
    if (order != Order::non_preemptive) continue;
    level.is_protected = true;
    level.lower = std::span(levels).subspan(k + 1);
    if (!carries_services && !level.has_side_branch()) continue;
    // Empirical, from timing twelve classes.
    level.unit_cost += 2;
    for (const Level& lower : level.lower) {
      level.unit_cost += 2 + (carries_services ? 0 : 2 * lower.serving.cost());
    }
    carries_services = true;
  }
  return levels;
}

}  // namespace switchq::analytic::transform

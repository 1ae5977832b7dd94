#include "transform/levels/level.hpp"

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
  std::vector<Level> levels;
  levels.reserve(scenario.classes.size());
  double higher_rate = 0;
  for (const CustomerClass& customers : scenario.classes) {
    levels.push_back({customers.arrival_rate.front(), higher_rate,
                      Activity({Law(customers.switchover, 1, &work)}, {}, switch_rule, higher_rate),
                      serving_of(customers, scenario.preemption.service, higher_rate, work)});
    higher_rate = levels.back().total_rate();
  }
  return levels;
}

}  // namespace switchq::analytic::transform

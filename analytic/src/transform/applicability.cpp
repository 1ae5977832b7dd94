#include "common/assumptions.hpp"
#include "transform/levels/level.hpp"
#include "transform/transform.hpp"

namespace switchq::analytic {
namespace {

/// Empty if nothing about class k stands in the way.
std::string obstacle_in_class(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  if (customers.capacity) return "has a capacity";
  if (!is_constant(customers.arrival_rate)) return "has an arrival rate that follows its queue";
  if (!is_constant(customers.service_speed)) return "has a service speed that follows its queue";
  for (const auto& [name, switchover] : customers.switchover_from) {
    if (switchover != customers.switchover)
      return "has a switchover that depends on the last class";
  }
  if (transform::keeps_two_random_terms(scenario, k)) {
    return "repeats an identical service time of which both the base and the volume are random";
  }
  return {};
}

std::string obstacle_to_transforms(const Scenario& scenario) {
  if (scenario.servers > 1) return "there are several servers";
  if (scenario.discipline != Discipline::priority) return "the server is shared";
  if (scenario.volume_limit) return "the volume is limited";
  if (scenario.capacity) return "the system has a capacity";
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const std::string reason = obstacle_in_class(scenario, k);
    if (!reason.empty()) return class_label(scenario.classes[k]) + ' ' + reason;
  }
  if (scenario.preemption.service == ServiceRule::none && scenario.classes.size() > 1 &&
      has_switchovers(scenario)) {
    return "services are not interrupted and there are switchovers";
  }
  return {};
}

}  // namespace

Applicability transform_applicability(const Scenario& scenario) {
  const std::string reason = obstacle_to_transforms(scenario);
  if (!reason.empty()) return {Method::transform, false, reason};
  if (scenario.classes.size() == 1) return {Method::transform, true, "M/G/1 with unbounded room"};
  return {Method::transform, true,
          scenario.preemption.service == ServiceRule::none
              ? "M/G/1 with non-preemptive priorities and unbounded room"
              : "M/G/1 with preemptive priorities and unbounded room"};
}

}  // namespace switchq::analytic

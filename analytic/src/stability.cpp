// Which classes settle to a stationary distribution. Callers trust the answer, so anything short of
// certain is `unknown`.
#include <switchq/solve.hpp>

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/assumptions.hpp"
#include "common/load.hpp"
#include "common/room.hpp"
#include "transform/transform.hpp"

namespace switchq {
namespace analytic {
namespace {

/// Bounds on the servers' worth of work that some classes bring in.
struct Load {
  double least = 0;
  double most = 0;
};

/// The load of class k, however long or short its queue is.
Load load_range(const Scenario& scenario, std::size_t k) {
  if (class_room(scenario, k) == 0) return {};
  const CustomerClass& customers = scenario.classes[k];
  const auto [slowest, fastest] = std::ranges::minmax(customers.service_speed);
  const auto [fewest, most] = std::ranges::minmax(customers.arrival_rate);
  return {backlog_load(scenario, k) * (fewest / std::max(customers.arrival_rate.back(), 1e-300)) *
              (customers.service_speed.back() / fastest),
          std::min(most * mean_work(customers) / slowest, class_room(scenario, k))};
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

/// A backlog of class k gets all that the higher classes leave, if no time goes into switching.
std::vector<Stability> by_priority_load(const Scenario& scenario) {
  std::vector<Stability> verdicts(scenario.classes.size(), Stability::unknown);
  const double full = static_cast<double>(scenario.servers) * (1 - load_rounding);
  // Without preemption a lower class holds the higher ones up, with its services too.
  bool only_work = scenario.preemption.service != ServiceRule::none || services_end(scenario);
  Load higher;
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    const bool keeps_work = keeps_its_work(scenario, k);
    const double own = keeps_work ? backlog_load(scenario, k) : 0;
    if (higher.least + own >= full) {
      verdicts[k] = Stability::unstable;
    } else if (only_work && keeps_work && higher.most + own < full &&
               !has_switchover(scenario.classes[k])) {
      verdicts[k] = Stability::stable;
    }
    const Load range = load_range(scenario, k);
    higher.least += keeps_work ? range.least : 0;
    higher.most += range.most;
    only_work = only_work && keeps_work && !has_switchover(scenario.classes[k]);
  }
  return verdicts;
}

std::vector<Stability> by_load(const Scenario& scenario) {
  if (scenario.discipline == Discipline::priority) return by_priority_load(scenario);
  const Stability verdict = is_overloaded(scenario)  ? Stability::unstable
                            : services_end(scenario) ? Stability::stable
                                                     : Stability::unknown;
  std::vector<Stability> verdicts(scenario.classes.size(), verdict);
  return verdicts;
}

/// Under preemption a class does not see the lower ones, so the criterion of the transforms holds
/// for as many leading classes as meet its assumptions. One verdict for each of those.
std::vector<Stability> by_transform(Scenario scenario) {
  const auto arrives = [](const CustomerClass& customers) { return customers.arrival_rate[0] > 0; };
  while (std::ranges::any_of(scenario.classes, arrives)) {
    scenario = without_unreachable_limits(std::move(scenario));
    if (transform_applicability(scenario).applies) return transform_stability(scenario);
    if (scenario.preemption.service == ServiceRule::none) break;
    scenario.classes.pop_back();
  }
  return {};
}

/// Positive volumes keep a queue finite. But volumes may be ever so small, so a queue that gets no
/// service still creeps upwards.
Stability by_volume(const Scenario& scenario, std::size_t k,
                    const std::vector<Stability>& verdicts) {
  const std::size_t rivals = scenario.discipline == Discipline::priority ? k : verdicts.size();
  for (std::size_t j = 0; j < rivals; ++j) {
    if (can_grow_for_ever(scenario, j) && verdicts[j] != Stability::stable) {
      return Stability::unknown;
    }
  }
  const bool has_endless_times = std::ranges::any_of(scenario.classes, [](const auto& customers) {
    return std::isinf(mean(customers.service)) || std::isinf(mean(customers.switchover));
  });
  return has_endless_times ? Stability::unknown : Stability::stable;
}

std::vector<Stability> verdicts_for(const Scenario& system) {
  std::vector<Stability> verdicts = by_load(system);
  const std::vector<Stability> exact = by_transform(system);
  bool is_starved = false;
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    if (k < exact.size() && exact[k] != Stability::unknown) verdicts[k] = exact[k];
    if (is_starved) verdicts[k] = Stability::unstable;
    if (class_room(system, k) < unbounded) {
      verdicts[k] = Stability::stable;
    } else if (!can_grow_for_ever(system, k)) {
      verdicts[k] = by_volume(system, k, verdicts);
    }
    is_starved = is_starved || verdicts[k] == Stability::unstable;
  }
  return verdicts;
}

}  // namespace
}  // namespace analytic

std::vector<Stability> stability(const Scenario& scenario) {
  return analytic::verdicts_for(analytic::without_unreachable_limits(resolve(scenario)));
}

}  // namespace switchq

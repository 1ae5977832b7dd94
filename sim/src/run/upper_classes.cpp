#include "run/upper_classes.hpp"

#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// Stands in for an endless queue. If it ever runs empty, the results are marked as unreliable.
constexpr std::int64_t saturated_queue = 1000;

Scenario first_classes(Scenario scenario, std::size_t count) {
  scenario.classes.resize(count);
  // The real server is never idle, but turns away to the classes that are left out.
  scenario.idle = {};
  scenario.measure.pgf_points.reset();
  scenario.measure.joint_numbers.reset();
  return scenario;
}

}  // namespace

std::optional<Scenario> system_above(const Scenario& scenario, std::size_t saturated) {
  bool anybody_enters = false;
  for (std::size_t k = 0; k < saturated; ++k) anybody_enters |= can_enter(scenario, k);
  if (!anybody_enters || scenario.discipline != Discipline::priority) return std::nullopt;
  if (is_self_contained(scenario, saturated)) return first_classes(scenario, saturated);
  // Customers who are never served would keep their room for good.
  for (std::size_t k = saturated; k < scenario.classes.size(); ++k) {
    if (takes_shared_room(scenario, k)) return std::nullopt;
  }
  Scenario system = first_classes(scenario, saturated + 1);
  system.classes.back().capacity = system.servers + saturated_queue;
  return system;
}

}  // namespace switchq::sim

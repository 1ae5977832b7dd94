#include "run/upper_classes.hpp"

#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// Stands in for an endless queue. If it ever runs empty, the results are marked as unreliable.
constexpr std::int64_t saturated_queue = 1000;

/// The arrivals of a class that is left out still move the phase.
void silence(MarkedArrivals& process, const std::string& name) {
  const auto d1 = process.d1.extract(name);
  if (d1.empty()) return;
  for (std::size_t i = 0; i < process.d0.size(); ++i) {
    for (std::size_t j = 0; j < process.d0.size(); ++j) process.d0[i][j] += d1.mapped()[i][j];
  }
}

Scenario first_classes(Scenario scenario, std::size_t count) {
  for (std::size_t k = count; k < scenario.classes.size() && scenario.marked_arrivals; ++k) {
    silence(*scenario.marked_arrivals, scenario.classes[k].name);
    if (scenario.marked_arrivals->d1.empty()) scenario.marked_arrivals.reset();
  }
  scenario.classes.resize(count);
  // The real server is never idle, but turns away to the classes that are left out.
  scenario.idle = {};
  scenario.measure.pgf_points = scenario.measure.joint_numbers = std::nullopt;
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

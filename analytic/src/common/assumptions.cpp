#include "common/assumptions.hpp"

#include <algorithm>

#include "common/room.hpp"
#include "internal/features.hpp"
#include "internal/metrics.hpp"

namespace switchq::analytic {

bool service_follows_volume(const CustomerClass& customers) {
  return customers.service_per_volume > 0 && maximum(customers.volume) > 0;
}

std::optional<double> exponential_service_rate(const CustomerClass& customers) {
  if (service_follows_volume(customers)) return std::nullopt;
  return exponential_rate(customers.service);
}

bool has_switchover(const CustomerClass& customers) {
  return maximum(customers.switchover) > 0 ||
         std::ranges::any_of(customers.switchover_from,
                             [](const auto& from) { return maximum(from.second) > 0; });
}

bool has_switchovers(const Scenario& scenario) {
  return std::ranges::any_of(scenario.classes, has_switchover);
}

bool can_be_interrupted(const Scenario& scenario, std::size_t k) {
  if (scenario.discipline != Discipline::priority || scenario.servers == unlimited_servers ||
      scenario.preemption.service == ServiceRule::none || class_room(scenario, k) == 0) {
    return false;
  }
  for (std::size_t higher = 0; higher < k; ++higher) {
    if (class_room(scenario, higher) == 0) continue;
    return system_room(scenario) > static_cast<double>(scenario.servers);
  }
  return false;
}

bool ignores_lower_classes(const Scenario& scenario) {
  using enum scenarios::Feature;
  constexpr scenarios::Features one_way = {several_classes,
                                           switchovers,
                                           repeated_switches,
                                           repeated_service,
                                           identical_repeats,
                                           preemptive_loss,
                                           several_servers,
                                           unlimited_servers,
                                           class_capacity,
                                           class_volume_limit,
                                           patience,
                                           queue_dependent_speed,
                                           service_per_volume,
                                           pairs,
                                           queue_dependent_arrivals,
                                           renewal_arrivals,
                                           markovian_arrivals,
                                           marked_arrivals,
                                           batches};
  return scenarios::features_of(scenario).is_within(one_way);
}

bool is_constant(const std::vector<double>& rates) {
  return std::ranges::all_of(rates, [&](double rate) { return rate == rates.front(); });
}

std::string class_label(const CustomerClass& customers) {
  return "class \"" + customers.name + '"';
}

bool can_exceed_one(Metric metric) { return scenarios::range_of(metric).high > 1; }

bool is_wanted(const Scenario& scenario, const SolveOptions& options, Metric metric) {
  return scenarios::WantedRows(scenario, options.metrics).has(metric);
}

bool is_wanted(const SolveOptions& options, Metric metric) {
  return options.metrics.empty() ||
         std::ranges::find(options.metrics, metric) != options.metrics.end();
}

bool is_interrupted(const SolveOptions& options) {
  return options.interrupt != nullptr && options.interrupt->load(std::memory_order_relaxed);
}

}  // namespace switchq::analytic

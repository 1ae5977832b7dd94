#include "common/assumptions.hpp"

#include <algorithm>

#include "common/room.hpp"

namespace switchq::analytic {

std::optional<double> exponential_rate(const Distribution& distribution) {
  if (const auto* d = std::get_if<Exponential>(&distribution)) return d->rate;
  if (const auto* d = std::get_if<Erlang>(&distribution); d && d->k == 1) return d->rate;
  if (const auto* d = std::get_if<Gamma>(&distribution); d && d->shape == 1) return d->rate;
  if (const auto* d = std::get_if<Weibull>(&distribution); d && d->shape == 1) return 1 / d->scale;
  if (const auto* d = std::get_if<Hyperexponential>(&distribution); d && is_constant(d->rates)) {
    return d->rates.front();
  }
  if (const auto* d = std::get_if<PhaseType>(&distribution); d && d->initial.size() == 1) {
    return -d->generator[0][0];
  }
  return std::nullopt;
}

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
  if (scenario.discipline == Discipline::processor_sharing ||
      scenario.preemption.service == ServiceRule::none || class_room(scenario, k) == 0) {
    return false;
  }
  for (std::size_t higher = 0; higher < k; ++higher) {
    if (class_room(scenario, higher) == 0) continue;
    return system_room(scenario) > static_cast<double>(scenario.servers);
  }
  return false;
}

bool is_constant(const std::vector<double>& rates) {
  return std::ranges::all_of(rates, [&](double rate) { return rate == rates.front(); });
}

std::string class_label(const CustomerClass& customers) {
  return "class \"" + customers.name + '"';
}

bool can_exceed_one(Metric metric) {
  switch (metric) {
    case Metric::busy_period_mean:
    case Metric::busy_period_variance:
    case Metric::traffic:
    case Metric::mean_number:
    case Metric::mean_sojourn:
    case Metric::throughput:
    case Metric::mean_volume:
    case Metric::sojourn_quantile:
    case Metric::transient_mean_number:
      return true;
    default:
      return false;
  }
}

bool is_wanted(const SolveOptions& options, Metric metric) {
  return options.metrics.empty() ||
         std::ranges::find(options.metrics, metric) != options.metrics.end();
}

bool is_interrupted(const SolveOptions& options) {
  return options.interrupt != nullptr && options.interrupt->load(std::memory_order_relaxed);
}

}  // namespace switchq::analytic

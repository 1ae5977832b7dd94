// How long to simulate, and what to be precise about.
#include <algorithm>

#include <fmt/format.h>

#include "internal/facts.hpp"
#include "internal/features.hpp"
#include "internal/metrics.hpp"
#include "limits.hpp"
#include "model/resolve.hpp"

namespace switchq::scenarios {
namespace {

constexpr double default_max_seconds = 600;

bool can_lose_customers(const Scenario& scenario) {
  const bool loses_by_preemption =
      scenario.preemption.service == ServiceRule::loss && scenario.classes.size() > 1;
  const auto can_be_lost = [&](const CustomerClass& customers) {
    const bool has_limit =
        scenario.volume_limit || customers.volume_limit || customers.volume_threshold;
    return customers.capacity || customers.patience || (has_limit && maximum(customers.volume) > 0);
  };
  return loses_by_preemption || scenario.capacity ||
         std::any_of(scenario.classes.begin(), scenario.classes.end(), can_be_lost);
}

/// Why the simulator gives no row of the metric; empty if it gives one.
std::string_view why_not_simulated(Metric metric, const Scenario& scenario) {
  if (metric == Metric::traffic) return "which only the solver gives";
  constexpr Metric cycles[] = {Metric::service_cycle_lst, Metric::service_cycle_mean,
                               Metric::service_cycle_cdf, Metric::switch_cycle_lst,
                               Metric::switch_cycle_mean, Metric::switch_cycle_cdf,
                               Metric::class_period_lst,  Metric::class_period_mean,
                               Metric::class_period_cdf,  Metric::class_period_with_switch_lst};
  const bool is_cycle = std::ranges::count(cycles, metric) > 0;
  const bool has_cycles =
      scenario.servers == 1 && scenario.discipline == Discipline::priority &&
      (scenario.preemption.service != ServiceRule::none || scenario.classes.size() == 1);
  return is_cycle && !has_cycles
             ? "which is simulated only for one server with preemptive priorities"
             : "";
}

void require_simulated(const Scenario& scenario, const Place& place) {
  const std::vector<Metric>& target = scenario.run.target;
  for (std::size_t i = 0; i < target.size(); ++i) {
    const std::string_view why = why_not_simulated(target[i], scenario);
    if (!why.empty()) (place / i).refuse(fmt::format("is {}, {}", to_string(target[i]), why));
  }
}

std::vector<Metric> default_target(const Scenario& scenario) {
  std::vector<Metric> studied;
  if (const auto* search = std::get_if<Search>(&scenario.study)) {
    for (const Condition& condition : conditions_of(*search)) {
      const Metric metric = condition.quantity.metric;
      if (std::ranges::count(studied, metric) == 0) studied.push_back(metric);
    }
  }
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) studied = sweep->metrics;
  std::erase_if(studied,
                [&](Metric metric) { return !why_not_simulated(metric, scenario).empty(); });
  if (!studied.empty()) return studied;
  return {can_lose_customers(scenario) ? Metric::loss_probability : Metric::mean_sojourn};
}

void check_run_length(std::optional<std::uint64_t> length, const Place& place) {
  if (!length) return;
  if (*length == 0) place.refuse("must be at least 1, not 0");
  if (*length > limits::run_length) {
    place.refuse(fmt::format("is {}; the limit is {}", *length, limits::run_length));
  }
}

void require_share(double value, std::string_view example, const Place& place) {
  if (value > 0 && value < 1) return;
  place.refuse(fmt::format("must be above 0 and below 1, such as {}, not {}", example, value));
}

}  // namespace

void resolve_run(Scenario& scenario) {
  const Place place = Place{} / "run";
  RunSettings& run = scenario.run;
  check_run_length(run.arrivals, place / "arrivals");
  check_run_length(run.busy_periods, place / "busy_periods");
  if (run.arrivals && run.busy_periods) {
    (place / "busy_periods").refuse("cannot stand beside arrivals; give one of the two");
  }
  if (run.max_seconds) require_positive(*run.max_seconds, place / "max_seconds");
  require_share(run.confidence, "0.95", place / "confidence");
  require_measured(run.target, scenario.measure, place / "target");
  if (run.estimator == Estimator::rare_event && features_of(scenario).has(Feature::replay)) {
    (place / "estimator")
        .refuse(
            "cannot be rare_event with a trace, which shows only the losses that are in it; "
            "`switchq fit` turns a log into a process");
  }

  if (run.relative_error) {
    require_share(*run.relative_error, "0.05", place / "relative_error");
    require_simulated(scenario, place / "target");
    if (!run.max_seconds) run.max_seconds = default_max_seconds;
    if (run.target.empty()) run.target = default_target(scenario);
  } else if (!run.arrivals && !run.busy_periods) {
    run.arrivals = default_arrivals;
  }
}

}  // namespace switchq::scenarios

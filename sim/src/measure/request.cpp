#include "measure/request.hpp"

#include <algorithm>

namespace switchq::sim {
namespace {

std::vector<Metric> with_targets(std::vector<Metric> asked, const RunSettings& run) {
  if (!asked.empty() && run.relative_error) {
    for (const Metric target : run.target) asked.push_back(target);
  }
  return asked;
}

enum class Over { periods, customers, time, replications };

Over averaged_over(Observed observed) {
  switch (observed) {
    case Observed::busy_period:
    case Observed::service_cycle:
    case Observed::switch_cycle:
    case Observed::class_period:
    case Observed::class_period_with_switch:
      return Over::periods;
    case Observed::sojourn:
    case Observed::wait:
    case Observed::losses:
    case Observed::lost_volume:
      return Over::customers;
    case Observed::number:
    case Observed::joint_number:
    case Observed::held_volume:
    case Observed::idling:
    case Observed::switching:
    case Observed::serving:
    case Observed::completions:
      return Over::time;
    case Observed::transient_state:
    case Observed::nothing:
      break;
  }
  return Over::replications;
}

}  // namespace

Recipe recipe_of(Metric metric) {
  // clang-format off
  switch (metric) {
    case Metric::busy_period_lst: return {Observed::busy_period, Statistic::transform};
    case Metric::busy_period_mean: return {Observed::busy_period, Statistic::mean};
    case Metric::busy_period_variance: return {Observed::busy_period, Statistic::variance};
    case Metric::busy_period_cdf: return {Observed::busy_period, Statistic::cdf};
    case Metric::service_cycle_lst: return {Observed::service_cycle, Statistic::transform};
    case Metric::service_cycle_mean: return {Observed::service_cycle, Statistic::mean};
    case Metric::service_cycle_cdf: return {Observed::service_cycle, Statistic::cdf};
    case Metric::switch_cycle_lst: return {Observed::switch_cycle, Statistic::transform};
    case Metric::switch_cycle_mean: return {Observed::switch_cycle, Statistic::mean};
    case Metric::switch_cycle_cdf: return {Observed::switch_cycle, Statistic::cdf};
    case Metric::class_period_lst: return {Observed::class_period, Statistic::transform};
    case Metric::class_period_mean: return {Observed::class_period, Statistic::mean};
    case Metric::class_period_cdf: return {Observed::class_period, Statistic::cdf};
    case Metric::class_period_with_switch_lst: return {Observed::class_period_with_switch, Statistic::transform};
    case Metric::mean_sojourn: return {Observed::sojourn, Statistic::mean};
    case Metric::sojourn_variance: return {Observed::sojourn, Statistic::variance};
    case Metric::sojourn_cdf: return {Observed::sojourn, Statistic::cdf};
    case Metric::sojourn_quantile: return {Observed::sojourn, Statistic::quantile};
    case Metric::mean_wait: return {Observed::wait, Statistic::mean};
    case Metric::wait_probability: return {Observed::wait, Statistic::share};
    case Metric::wait_cdf: return {Observed::wait, Statistic::cdf};
    case Metric::wait_quantile: return {Observed::wait, Statistic::quantile};
    case Metric::mean_number: return {Observed::number, Statistic::mean};
    case Metric::number_pmf: return {Observed::number, Statistic::share};
    case Metric::joint_pgf: return {Observed::joint_number, Statistic::transform};
    case Metric::joint_pmf: return {Observed::joint_number, Statistic::share};
    case Metric::mean_volume: return {Observed::held_volume, Statistic::mean};
    case Metric::volume_cdf:
    case Metric::number_volume_cdf: return {Observed::held_volume, Statistic::cdf};
    case Metric::idle_probability: return {Observed::idling, Statistic::share};
    case Metric::switching_probability: return {Observed::switching, Statistic::share};
    case Metric::serving_probability: return {Observed::serving, Statistic::share};
    case Metric::throughput: return {Observed::completions, Statistic::mean};
    case Metric::blocking_probability:
    case Metric::preemption_loss_probability:
    case Metric::push_out_probability:
    case Metric::abandonment_probability:
    case Metric::loss_probability: return {Observed::losses, Statistic::share};
    case Metric::volume_loss_probability: return {Observed::lost_volume, Statistic::share};
    case Metric::transient_idle_probability:
    case Metric::transient_switching_probability:
    case Metric::transient_serving_probability:
    case Metric::transient_joint_pmf: return {Observed::transient_state, Statistic::share};
    case Metric::transient_mean_number: return {Observed::transient_state, Statistic::mean};
    case Metric::transient_joint_pgf: return {Observed::transient_state, Statistic::transform};
    case Metric::traffic: break;
  }
  // clang-format on
  return {Observed::nothing, Statistic::mean};
}

bool is_period(Observed observed) { return averaged_over(observed) == Over::periods; }

bool is_time_average(Observed observed) { return averaged_over(observed) == Over::time; }

bool is_loss(Metric metric) {
  const Observed observed = recipe_of(metric).observed;
  return observed == Observed::losses || observed == Observed::lost_volume;
}

Request::Request(const Scenario& scenario, const std::vector<Metric>& asked)
    : wanted_(scenario, with_targets(asked, scenario.run)), metrics_(wanted_.metrics()) {}

bool Request::has(Observed observed) const {
  return std::ranges::any_of(metrics_,
                             [&](Metric metric) { return recipe_of(metric).observed == observed; });
}

bool Request::has(Observed observed, Statistic statistic) const {
  return std::ranges::any_of(metrics_, [&](Metric metric) {
    const Recipe recipe = recipe_of(metric);
    return recipe.observed == observed && recipe.statistic == statistic;
  });
}

}  // namespace switchq::sim

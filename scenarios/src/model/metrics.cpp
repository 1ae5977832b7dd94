#include "internal/metrics.hpp"

#include <algorithm>
#include <limits>

#include "internal/features.hpp"

namespace switchq::scenarios {

MetricTraits traits_of(Metric metric) {
  using enum Subject;
  using enum Given;
  // clang-format off
  switch (metric) {
    case Metric::busy_period_lst:
      return {"busy_period_lst", either, Argument::lst_point, Dimension::probability, by_default};
    case Metric::service_cycle_lst:
      return {"service_cycle_lst", one_class, Argument::lst_point, Dimension::probability, by_default};
    case Metric::switch_cycle_lst:
      return {"switch_cycle_lst", one_class, Argument::lst_point, Dimension::probability, by_default};
    case Metric::class_period_lst:
      return {"class_period_lst", one_class, Argument::lst_point, Dimension::probability, by_default};
    case Metric::busy_period_mean:
      return {"busy_period_mean", either, Argument::none, Dimension::time, by_default};
    case Metric::busy_period_variance:
      return {"busy_period_variance", either, Argument::none, Dimension::squared_time, by_default};
    case Metric::busy_period_cdf:
      return {"busy_period_cdf", either, Argument::time, Dimension::probability, for_system_by_default};
    case Metric::traffic:
      return {"traffic", one_class, Argument::none, Dimension::number, by_default};
    case Metric::idle_probability:
      return {"idle_probability", system, Argument::none, Dimension::probability, by_default};
    case Metric::switching_probability:
      return {"switching_probability", one_class, Argument::none, Dimension::probability, by_default};
    case Metric::serving_probability:
      return {"serving_probability", one_class, Argument::none, Dimension::probability, by_default};
    case Metric::mean_number:
      return {"mean_number", one_class, Argument::none, Dimension::number, by_default};
    case Metric::mean_sojourn:
      return {"mean_sojourn", one_class, Argument::none, Dimension::time, by_default};
    case Metric::throughput:
      return {"throughput", one_class, Argument::none, Dimension::rate, by_default};
    case Metric::mean_volume:
      return {"mean_volume", system, Argument::none, Dimension::volume, by_default};
    case Metric::blocking_probability:
      return {"blocking_probability", either, Argument::none, Dimension::probability, by_default};
    case Metric::preemption_loss_probability:
      return {"preemption_loss_probability", either, Argument::none, Dimension::probability, by_default};
    case Metric::loss_probability:
      return {"loss_probability", either, Argument::none, Dimension::probability, by_default};
    case Metric::number_pmf:
      return {"number_pmf", one_class, Argument::number, Dimension::probability, by_default};
    case Metric::sojourn_cdf:
      return {"sojourn_cdf", one_class, Argument::time, Dimension::probability, by_default};
    case Metric::sojourn_quantile:
      return {"sojourn_quantile", one_class, Argument::quantile, Dimension::time, by_default};
    case Metric::joint_pgf:
      return {"joint_pgf", system, Argument::pgf_point, Dimension::probability, by_default};
    case Metric::joint_pmf:
      return {"joint_pmf", system, Argument::joint_number, Dimension::probability, by_default};
    case Metric::transient_idle_probability:
      return {"transient_idle_probability", system, Argument::transient_time, Dimension::probability, by_default};
    case Metric::transient_switching_probability:
      return {"transient_switching_probability", one_class, Argument::transient_time, Dimension::probability, by_default};
    case Metric::transient_serving_probability:
      return {"transient_serving_probability", one_class, Argument::transient_time, Dimension::probability, by_default};
    case Metric::transient_mean_number:
      return {"transient_mean_number", one_class, Argument::transient_time, Dimension::number, by_default};
    case Metric::mean_wait:
      return {"mean_wait", one_class, Argument::none, Dimension::time, by_default};
    case Metric::wait_probability:
      return {"wait_probability", one_class, Argument::none, Dimension::probability, by_default};
    case Metric::wait_cdf:
      return {"wait_cdf", one_class, Argument::time, Dimension::probability, on_request};
    case Metric::wait_quantile:
      return {"wait_quantile", one_class, Argument::quantile, Dimension::time, on_request};
    case Metric::sojourn_variance:
      return {"sojourn_variance", one_class, Argument::none, Dimension::squared_time, on_request};
    case Metric::push_out_probability:
      return {"push_out_probability", either, Argument::none, Dimension::probability, by_default};
    case Metric::abandonment_probability:
      return {"abandonment_probability", either, Argument::none, Dimension::probability, by_default};
    case Metric::volume_loss_probability:
      return {"volume_loss_probability", either, Argument::none, Dimension::probability, on_request};
    case Metric::volume_cdf:
      return {"volume_cdf", system, Argument::volume, Dimension::probability, on_request};
    case Metric::number_volume_cdf:
      return {"number_volume_cdf", system, Argument::number_and_volume, Dimension::probability, on_request};
    case Metric::service_cycle_mean:
      return {"service_cycle_mean", one_class, Argument::none, Dimension::time, on_request};
    case Metric::switch_cycle_mean:
      return {"switch_cycle_mean", one_class, Argument::none, Dimension::time, on_request};
    case Metric::class_period_mean:
      return {"class_period_mean", one_class, Argument::none, Dimension::time, on_request};
    case Metric::service_cycle_cdf:
      return {"service_cycle_cdf", one_class, Argument::time, Dimension::probability, on_request};
    case Metric::switch_cycle_cdf:
      return {"switch_cycle_cdf", one_class, Argument::time, Dimension::probability, on_request};
    case Metric::class_period_cdf:
      return {"class_period_cdf", one_class, Argument::time, Dimension::probability, on_request};
    case Metric::class_period_with_switch_lst:
      return {"class_period_with_switch_lst", one_class, Argument::lst_point, Dimension::probability, on_request};
    case Metric::transient_joint_pgf:
      return {"transient_joint_pgf", system, Argument::transient_pgf_point, Dimension::probability, on_request};
    case Metric::transient_joint_pmf:
      return {"transient_joint_pmf", system, Argument::transient_joint_number, Dimension::probability, on_request};
  }
  // clang-format on
  return {};
}

Interval range_of(Metric metric) {
  const bool bounded = traits_of(metric).dimension == Dimension::probability;
  return {0, bounded ? 1 : std::numeric_limits<double>::infinity()};
}

const std::vector<Metric>& all_metrics() {
  static const std::vector<Metric> all = [] {
    std::vector<Metric> metrics;
    while (!traits_of(static_cast<Metric>(metrics.size())).name.empty()) {
      metrics.push_back(static_cast<Metric>(metrics.size()));
    }
    return metrics;
  }();
  return all;
}

std::vector<Condition> conditions_of(const Search& search) {
  if (!search.conditions.empty()) return search.conditions;
  return {{.quantity = search.quantity, .at_most = search.at_most}};
}

namespace {

std::vector<Metric> metrics_named_in(const Scenario& scenario) {
  std::vector<Metric> named = scenario.run.target;
  for (const Expected& row : scenario.expected) named.push_back(row.quantity.metric);
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) {
    named.insert(named.end(), sweep->metrics.begin(), sweep->metrics.end());
  } else if (const auto* search = std::get_if<Search>(&scenario.study)) {
    for (const Condition& bound : conditions_of(*search)) named.push_back(bound.quantity.metric);
  }
  return named;
}

/// A default row that the rules hold at 0 would only be noise.
bool is_ruled_out(Metric metric, Features features) {
  if (metric == Metric::push_out_probability) return !features.has(Feature::push_out);
  if (metric == Metric::abandonment_probability) return !features.has(Feature::patience);
  if (metric != Metric::mean_wait && metric != Metric::wait_probability) return false;
  return features.has(Feature::processor_sharing) || features.has(Feature::unlimited_servers);
}

}  // namespace

WantedRows::WantedRows(const Scenario& scenario, const std::vector<Metric>& asked)
    : reasons_(all_metrics().size()) {
  const Features features = features_of(scenario);
  for (const Metric metric : all_metrics()) {
    if (asked.empty() && traits_of(metric).given != Given::on_request &&
        !is_ruled_out(metric, features)) {
      reasons_[static_cast<std::size_t>(metric)] = Reason::by_default;
    }
  }
  for (const Metric metric : asked.empty() ? metrics_named_in(scenario) : asked) {
    reasons_.at(static_cast<std::size_t>(metric)) = Reason::named;
  }
}

bool WantedRows::has(Metric metric) const {
  return reasons_.at(static_cast<std::size_t>(metric)) != Reason::none;
}

bool WantedRows::is_named(Metric metric) const {
  return reasons_.at(static_cast<std::size_t>(metric)) == Reason::named;
}

bool WantedRows::has(const Quantity& quantity) const {
  const bool needs_naming =
      quantity.customer_class && traits_of(quantity.metric).given == Given::for_system_by_default;
  return needs_naming ? is_named(quantity.metric) : has(quantity.metric);
}

std::vector<Metric> WantedRows::metrics() const {
  std::vector<Metric> wanted = all_metrics();
  std::erase_if(wanted, [&](Metric metric) { return !has(metric); });
  return wanted;
}

}  // namespace switchq::scenarios

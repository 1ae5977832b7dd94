#include "experiment/period_rows.hpp"

#include "estimate/estimators.hpp"
#include "system_traits.hpp"

namespace switchq::sim {

std::vector<PeriodAverage> period_averages(const PeriodSlots& slots, std::size_t first_class) {
  std::vector<PeriodAverage> averages;
  const auto add_transform = [&](Metric metric, std::optional<std::size_t> k,
                                 const DurationSlots& of) {
    for (std::size_t i = 0; i < of.lst_points.size(); ++i) {
      averages.push_back({{metric, k, of.lst_points[i]}, of.lst + i, of.count, of.sum});
    }
  };
  const DurationSlots& system = slots.system;
  add_transform(Metric::busy_period_lst, std::nullopt, system);
  for (std::size_t i = 0; i < system.cdf_points.size(); ++i) {
    averages.push_back({{Metric::busy_period_cdf, std::nullopt, system.cdf_points[i]},
                        system.cdf + i,
                        system.count,
                        system.sum});
  }
  for (std::size_t k = 0; k < slots.classes.size(); ++k) {
    for (const Metric metric : {Metric::busy_period_lst, Metric::service_cycle_lst,
                                Metric::switch_cycle_lst, Metric::class_period_lst}) {
      const DurationSlots& of = slots.of({metric, k});
      if (k >= first_class || &of == &system) add_transform(metric, k, of);
    }
  }
  return averages;
}

Estimate estimate_period_average(const Scenario& scenario, const Batches& batches,
                                 const PeriodAverage& average) {
  const Quantity& quantity = average.quantity;
  if (quantity.metric == Metric::switch_cycle_lst &&
      !has_switchover(scenario.classes[quantity.customer_class.value_or(0)])) {
    return certain(quantity, 1, "switches to this class take no time");
  }
  const double periods = batches.total(average.count);
  Estimate estimate =
      estimate_ratio(batches, quantity,
                     {.numerator = average.sum, .denominator = average.count, .trials = periods});

  // The few short cycles that are interrupted can hold most of the variance, and a sample without
  // them looks precise.
  const double rate = interruption_rate(scenario, quantity.customer_class.value_or(0));
  if (estimate.value && rate > 0 &&
      rate * batches.total(average.total_duration) < fewest_observations) {
    expect_unseen_events(estimate, periods);
  }
  return estimate;
}

}  // namespace switchq::sim

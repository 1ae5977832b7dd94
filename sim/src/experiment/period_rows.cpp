#include "experiment/period_rows.hpp"

#include <cmath>

#include "system_traits.hpp"
#include "trust/sample_check.hpp"

namespace switchq::sim {
namespace {

void add_period_rows(Metric metric, const PeriodSlots::Kind& kind, const DurationSlots& periods,
                     std::vector<PeriodRow>& rows) {
  const Statistic statistic = recipe_of(metric).statistic;
  if (statistic == Statistic::mean || statistic == Statistic::variance) {
    rows.push_back({{metric, kind.customer_class}, kind});
    return;
  }
  const auto& at = statistic == Statistic::transform ? periods.lst_points : periods.cdf_points;
  for (std::size_t i = 0; i < at.size(); ++i) {
    rows.push_back({{metric, kind.customer_class, at[i]}, kind, i});
  }
}

/// What one interruption can add to a period of this mean: a long busy period of the classes above,
/// and the period over again.
double size_of_interruption(const Load& load, std::optional<std::size_t> k, double mean) {
  const Demand& ahead = load.of_first(load.of(k).ahead);
  const double long_service = ahead.moments[2] / ahead.moments[1];
  return mean + (std::isfinite(long_service) ? ahead.stretch() * long_service : 0);
}

}  // namespace

Slot PeriodRow::sum_in(const DurationSlots& periods) const {
  const Statistic statistic = recipe_of(quantity.metric).statistic;
  if (statistic == Statistic::transform) return periods.lst + point;
  return statistic == Statistic::cdf ? periods.cdf + point : periods.sum;
}

std::vector<PeriodRow> period_rows(const Request& request, const PeriodSlots& slots) {
  std::vector<PeriodRow> rows;
  for (const Metric metric : request.metrics()) {
    const Observed period = recipe_of(metric).observed;
    if (!is_period(period)) continue;
    if (period == Observed::busy_period) add_period_rows(metric, {}, slots.system, rows);
    for (std::size_t k = 0; k < slots.classes.size() && request.has(Quantity{metric, k}); ++k) {
      add_period_rows(metric, {period, k}, slots.of({period, k}), rows);
    }
  }
  return rows;
}

Estimate estimate_period(const Scenario& scenario, const Load& load, const Batches& batches,
                         const DurationSlots& periods, const PeriodRow& row) {
  const Quantity& quantity = row.quantity;
  const std::size_t k = quantity.customer_class.value_or(0);
  const Statistic statistic = recipe_of(quantity.metric).statistic;
  if (row.kind.period == Observed::switch_cycle && !has_switchover(scenario.classes[k])) {
    return certain(quantity, statistic == Statistic::mean ? 0 : 1,
                   "switches to this class take no time");
  }
  const double count = batches.total(periods.count);
  if (statistic == Statistic::variance) return checked_variance(batches, quantity, periods, count);
  Estimate estimate = checked_ratio(batches, quantity, {row.sum_in(periods), periods.count, count});

  // The few short cycles that are interrupted can hold most of the variance, and a sample without
  // them looks precise.
  const double rate = interruption_rate(scenario, k);
  if (estimate.value && rate > 0 && rate * batches.total(periods.sum) < fewest_observations) {
    const double size =
        statistic == Statistic::mean ? size_of_interruption(load, k, *estimate.value) : 1;
    expect_unseen_events(estimate, count / size);
  }
  return estimate;
}

}  // namespace switchq::sim

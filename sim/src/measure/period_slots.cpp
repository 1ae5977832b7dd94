#include "measure/period_slots.hpp"

#include "system_traits.hpp"

namespace switchq::sim {
namespace {

DurationSlots slots_with(Slots& slots, const Measure& measure, bool transform, bool cdf) {
  return {slots, points(transform ? measure.lst_points : std::nullopt),
          points(cdf ? measure.times : std::nullopt)};
}

}  // namespace

DurationSlots duration_slots(Slots& slots, const Scenario& scenario, const Request& request,
                             Observed observed) {
  return slots_with(slots, scenario.measure, request.has(observed, Statistic::transform),
                    request.has(observed, Statistic::cdf));
}

PeriodSlots::PeriodSlots(Slots& slots, const Scenario& scenario, const Request& request)
    : system(duration_slots(slots, scenario, request, Observed::busy_period)) {
  using enum Observed;
  if (!has_one_server(scenario) || !is_preemptive(scenario)) return;
  levels = request.has(busy_period);
  periods_with_switch = request.has(class_period_with_switch);
  cycles = periods_with_switch || request.has(service_cycle) || request.has(switch_cycle) ||
           request.has(class_period);
  if (!levels && !cycles) return;
  for (const CustomerClass& customers : scenario.classes) {
    const bool stands_in = periods_with_switch && !has_switchover(customers);
    classes.push_back(
        {duration_slots(slots, scenario, request, service_cycle),
         duration_slots(slots, scenario, request, switch_cycle),
         slots_with(slots, scenario.measure, stands_in || request.has(Metric::class_period_lst),
                    request.has(Metric::class_period_cdf)),
         slots_with(slots, scenario.measure, request.has(Metric::busy_period_lst),
                    request.has(Quantity{Metric::busy_period_cdf, 0}))});
    if (periods_with_switch && !stands_in) {
      classes.back().class_period_with_switch =
          duration_slots(slots, scenario, request, class_period_with_switch);
    }
  }
}

const DurationSlots& PeriodSlots::of(const Kind& kind) const {
  if (!kind.customer_class) return system;
  const OfClass& slots = classes[*kind.customer_class];
  if (kind.period == Observed::busy_period) {
    return *kind.customer_class + 1 == classes.size() ? system : slots.level;
  }
  if (kind.period == Observed::service_cycle) return slots.service_cycle;
  if (kind.period == Observed::switch_cycle) return slots.switch_cycle;
  if (kind.period == Observed::class_period_with_switch && slots.class_period_with_switch) {
    return *slots.class_period_with_switch;
  }
  return slots.class_period;
}

void PeriodSlots::add_up_levels(Tally& tally) const {
  for (std::size_t k = 1; k + 1 < classes.size(); ++k) {
    const DurationSlots& level = classes[k].level;
    for (std::size_t i = 0; i < level.end - level.count; ++i) {
      tally[level.count + i] += tally[classes[k - 1].level.count + i];
    }
  }
}

}  // namespace switchq::sim

#include "measure/period_slots.hpp"

#include "system_traits.hpp"

namespace switchq::sim {

PeriodSlots::PeriodSlots(Slots& slots, const Scenario& scenario)
    : system(slots, points(scenario.measure.lst_points), points(scenario.measure.times)) {
  if (!has_one_server(scenario) || !is_preemptive(scenario)) return;
  const auto transform_only = [&] { return DurationSlots(slots, system.lst_points, {}); };
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    classes.push_back({transform_only(), transform_only(), transform_only(), transform_only()});
  }
}

const DurationSlots& PeriodSlots::of(const Kind& kind) const {
  const OfClass& slots = classes[kind.customer_class];
  switch (kind.metric) {
    case Metric::service_cycle_lst:
      return slots.service_cycle;
    case Metric::switch_cycle_lst:
      return slots.switch_cycle;
    case Metric::class_period_lst:
      return slots.class_period;
    default:
      return kind.customer_class + 1 == classes.size() ? system : slots.level;
  }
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

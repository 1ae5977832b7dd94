#include "measure/stationary_slots.hpp"

#include <cmath>
#include <numeric>

#include "engine/model.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// With many classes each has fewer customers, and coarser bins keep the tally small.
int histogram_resolution(std::size_t class_count) {
  return class_count <= 4 ? 7 : class_count <= 16 ? 6 : 5;
}

/// The order of the class's shortest common sojourns.
double typical_time(const Scenario& scenario, const CustomerClass& of) {
  const double volume = std::min(mean(of.volume), scenario.volume_limit.value_or(never));
  const double volume_part = of.service_per_volume > 0 ? of.service_per_volume * volume : 0;
  for (const double time : {mean(of.service) + volume_part, minimum(of.service),
                            mean(of.switchover), 1 / of.arrival_rate.front()}) {
    if (time > 0 && std::isfinite(time)) return time / of.service_speed.front();
  }
  return 1;
}

}  // namespace

StationarySlots::Flows::Flows(Slots& slots)
    : arrived(slots.take()),
      refused(slots.take()),
      lost(slots.take()),
      refused_or_lost(slots.take()) {}

StationarySlots::OfClass::OfClass(Slots& slots, const Scenario& scenario)
    : flows(slots),
      served(slots.take()),
      time_switching(slots.take()),
      time_serving(slots.take()),
      customer_time(slots.take()),
      time_with(slots.take(scenario.measure.numbers_up_to + 2)),
      sojourn(slots, {}, points(scenario.measure.times)),
      customer_counts(slots.take(5)) {}

StationarySlots::StationarySlots(const Scenario& scenario)
    : numbers_up_to(scenario.measure.numbers_up_to),
      elapsed(slots.take()),
      time_idle(slots.take()),
      volume_time(slots.take()),
      flows(slots),
      periods(slots, scenario),
      joint(slots, scenario) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) classes.emplace_back(slots, scenario);
  first_histogram = slots.size();
  if (points(scenario.measure.quantiles).empty()) return;
  for (std::size_t k = 0; k < classes.size(); ++k) {
    const LogBins bins(typical_time(scenario, scenario.classes[k]),
                       histogram_resolution(classes.size()));
    classes[k].sojourn.histogram = {bins, slots.take(bins.size())};
  }
}

void StationarySlots::derive(Tally& tally) const {
  periods.add_up_levels(tally);
  for (const OfClass& of : classes) {
    tally[of.flows.refused_or_lost] = tally[of.flows.refused] + tally[of.flows.lost];
    for (const auto flow :
         {&Flows::arrived, &Flows::refused, &Flows::lost, &Flows::refused_or_lost}) {
      tally[flows.*flow] += tally[of.flows.*flow];
    }
    const double* const with_some = &tally[of.time_with + 1];
    const double with_none =
        tally[elapsed] - std::accumulate(with_some, with_some + numbers_up_to + 1, 0.0);
    // For a class that was never absent, the difference is nothing but rounding.
    tally[of.time_with] = with_none > 1e-11 * tally[elapsed] ? with_none : 0;
  }
}

}  // namespace switchq::sim

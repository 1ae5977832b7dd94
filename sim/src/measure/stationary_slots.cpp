#include "measure/stationary_slots.hpp"

#include <array>
#include <cmath>
#include <numeric>

#include "arrivals/rates.hpp"
#include "engine/model.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

constexpr std::size_t counted_flows = 6;

/// With many classes each has fewer customers, and coarser bins keep the tally small.
int histogram_resolution(std::size_t class_count) {
  return class_count <= 4 ? 7 : class_count <= 16 ? 6 : 5;
}

/// The order of the class's shortest common sojourns.
double typical_time(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  const double volume = std::min(mean(of.volume), scenario.volume_limit.value_or(never));
  const double volume_part = of.service_per_volume > 0 ? of.service_per_volume * volume : 0;
  for (const double time : {mean(of.service) + volume_part, minimum(of.service),
                            mean(of.switchover), 1 / mean_arrival_rate(scenario, k)}) {
    if (time > 0 && std::isfinite(time)) return time / of.service_speed.front();
  }
  return 1;
}

/// A wait may be only the rest of a quicker class's service, or part of a switch or a patience.
double typical_wait(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  double shortest = typical_time(scenario, k);
  for (std::size_t other = 0; other < scenario.classes.size(); ++other) {
    shortest = std::min(shortest, typical_time(scenario, other));
  }
  for (const double time : {mean(of.switchover), of.patience ? mean(*of.patience) : 0}) {
    if (time > 0) shortest = std::min(shortest, time);
  }
  // The histogram spans 2^48, and must still reach far beyond a service.
  return std::max(shortest / static_cast<double>(scenario.servers),
                  0x1p-16 * typical_time(scenario, k));
}

/// One server with room for all is empty for a share 1 − load of the time, and its queue forgets
/// its past no sooner than it empties. Any other system may forget much sooner.
bool may_seldom_empty(const Scenario& scenario) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    if (is_bounded(scenario, k) || can_be_refused(scenario, k) ||
        rate_follows_queue(scenario.classes[k]) || scenario.classes[k].service_speed.size() > 1) {
      return true;
    }
  }
  return scenario.servers > 1;
}

}  // namespace

StationarySlots::Flows::Flows(Slots& slots)
    : arrived(slots.take()),
      refused(slots.take()),
      lost(slots.take()),
      pushed_out(slots.take()),
      abandoned(slots.take()),
      unserved(slots.take()),
      offered_volume(slots.take()),
      lost_volume(slots.take()) {}

StationarySlots::OfClass::OfClass(Slots& slots, const Scenario& scenario, const Request& request)
    : flows(slots),
      served(slots.take()),
      time_switching(slots.take()),
      time_serving(slots.take()),
      customer_time(slots.take()),
      customer_time_squares(slots.take()),
      time_with(slots.take(scenario.measure.numbers_up_to + 2)),
      sojourn(duration_slots(slots, scenario, request, Observed::sojourn)),
      wait(duration_slots(slots, scenario, request, Observed::wait)),
      waited(slots.take()),
      present(slots.take()),
      customer_counts(slots.take(counted_flows)) {}

StationarySlots::StationarySlots(const Scenario& scenario, const Request& request)
    : numbers_up_to(scenario.measure.numbers_up_to),
      elapsed(slots.take()),
      time_idle(slots.take()),
      volume_time(slots.take()),
      flows(slots),
      periods(slots, scenario, request),
      joint(slots, scenario, request),
      volumes(slots, scenario, request),
      measures{.time_serving = request.has(Observed::serving),
               .number_squares = may_seldom_empty(scenario),
               .numbers = request.has(Metric::number_pmf),
               .joint = !joint.states.empty() || !joint.pgf_points.empty(),
               .volume_time = request.has(Metric::mean_volume),
               .volume_law = !volumes.points.empty(),
               .volume_flows = request.has(Observed::lost_volume),
               .sojourns = request.has(Observed::sojourn) || request.has(Observed::wait),
               .waits = request.has(Observed::wait)} {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    classes.emplace_back(slots, scenario, request);
  }
  first_histogram = slots.size();
  if (points(scenario.measure.quantiles).empty()) return;
  const auto histogram = [&](double typical) {
    const LogBins bins(typical, histogram_resolution(classes.size()));
    return DurationSlots::Histogram{bins, slots.take(bins.size())};
  };
  for (std::size_t k = 0; k < classes.size(); ++k) {
    if (request.has(Metric::sojourn_quantile)) {
      classes[k].sojourn.histogram = histogram(typical_time(scenario, k));
    }
    if (request.has(Metric::wait_quantile)) {
      classes[k].wait.histogram = histogram(typical_wait(scenario, k));
    }
  }
}

void StationarySlots::derive(Tally& tally, const Tally& warm_up) const {
  for (const OfClass& of : classes) {
    const std::array<Slot, counted_flows> counted{of.flows.arrived,    of.served,
                                                  of.flows.refused,    of.flows.lost,
                                                  of.flows.pushed_out, of.flows.abandoned};
    for (std::size_t i = 0; i < counted_flows; ++i) {
      tally[of.customer_counts + i] = tally[counted[i]];
    }
  }
  for (Slot slot = 0; slot < warm_up.size(); ++slot) tally[slot] -= warm_up[slot];

  periods.add_up_levels(tally);
  for (const OfClass& of : classes) {
    tally[of.flows.unserved] = tally[of.flows.refused] + tally[of.flows.lost] +
                               tally[of.flows.pushed_out] + tally[of.flows.abandoned];
    for (const auto flow :
         {&Flows::arrived, &Flows::refused, &Flows::lost, &Flows::pushed_out, &Flows::abandoned,
          &Flows::unserved, &Flows::offered_volume, &Flows::lost_volume}) {
      tally[flows.*flow] += tally[of.flows.*flow];
    }
    const double* const with_some = &tally[of.time_with + 1];
    const double with_none =
        tally[elapsed] - std::accumulate(with_some, with_some + numbers_up_to + 1, 0.0);
    // For a class that was never absent, the difference is nothing but rounding.
    tally[of.time_with] = with_none > clock_rounding * tally[elapsed] ? with_none : 0;
  }
}

std::vector<CustomerCounts> StationarySlots::counts(std::span<const double> totals) const {
  std::vector<CustomerCounts> all;
  all.reserve(classes.size());
  const auto count = [&](Slot slot) { return static_cast<std::uint64_t>(totals[slot]); };
  for (const OfClass& of : classes) {
    const Slot first = of.customer_counts;
    all.push_back({.arrived = count(first),
                   .served = count(first + 1),
                   .refused = count(first + 2),
                   .lost = count(first + 3),
                   .present = count(of.present),
                   .pushed_out = count(first + 4),
                   .abandoned = count(first + 5)});
  }
  return all;
}

}  // namespace switchq::sim

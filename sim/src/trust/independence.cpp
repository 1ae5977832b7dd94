#include "trust/independence.hpp"

#include <algorithm>
#include <cmath>

#include "engine/model.hpp"
#include "estimate/estimators.hpp"

namespace switchq::sim {
namespace {

/// The time that is worth one independent observation of the slowest class's number: the variance
/// of its time average × the run's length ÷ its own variance. Infinite if it was not measured.
double correlation_time(const StationarySlots& slots, const Batches& batches) {
  const double elapsed = batches.total(slots.elapsed);
  if (!slots.measures.number_squares || elapsed == 0) return never;
  double longest = elapsed / batches.total(slots.flows.arrived);
  for (const StationarySlots::OfClass& of : slots.classes) {
    const double mean = batches.total(of.customer_time) / elapsed;
    const double variance = batches.total(of.customer_time_squares) / elapsed - mean * mean;
    if (variance <= clock_rounding * mean * mean) continue;
    const double error =
        batches.spread({{1 / elapsed, of.customer_time}, {-mean / elapsed, slots.elapsed}})
            .std_error;
    longest = std::max(longest, elapsed * error * error / variance);
  }
  return longest;
}

}  // namespace

// Busy periods are independent, but a system that seldom empties forgets its past many times within
// each. It is the shorter of the two times that counts.
Independence independence_of(const Scenario& scenario, const Load& load,
                             const StationarySlots& slots, const Batches& batches,
                             std::optional<double> pilot_memory) {
  const double elapsed = batches.total(slots.elapsed);
  const double arrivals = batches.total(slots.flows.arrived);
  const double busy_periods = batches.total(periods_spent);
  const double memory = correlation_time(slots, batches);

  Independence found;
  if (pilot_memory) {
    found.trials = arrivals / *pilot_memory;
  } else {
    // A run in which nobody fits has no busy periods, yet each of its arrivals is a fresh trial.
    found.trials = busy_periods > 0 ? std::max(busy_periods, elapsed / memory) : arrivals;
  }
  if (elapsed == 0) return found;

  const std::size_t classes = scenario.classes.size();
  const auto stretch = [&](std::optional<std::size_t> k, bool own_level) {
    const DurationSlots& periods = slots.periods.of(
        {Observed::busy_period, own_level && slots.periods.levels ? k : std::nullopt});
    double longest = pilot_memory ? 0 : std::min(length_biased_mean(batches, periods), memory);
    for (std::size_t each = 0; each < classes; ++each) {
      if (k.value_or(each) != each) continue;
      longest = std::max(longest, length_biased_mean(batches, slots.classes[each].sojourn));
    }
    return std::max(longest, load.delaying(k).arrival_memory) / elapsed;
  };
  const bool room_matters = batches.total(slots.flows.refused) > 0;
  for (std::size_t k = 0; k < classes; ++k) {
    const bool self_contained = load.of(k).delaying == k + 1;
    found.long_stretches.push_back(
        {stretch(k, self_contained || !room_matters), stretch(k, self_contained)});
  }
  const double of_system = stretch(std::nullopt, false);
  found.long_stretches.push_back({of_system, of_system});
  return found;
}

}  // namespace switchq::sim

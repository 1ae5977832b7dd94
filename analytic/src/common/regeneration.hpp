// Whether the future of an empty system is independent of its past.
#pragma once

#include <switchq/scenario.hpp>

#include "internal/features.hpp"

namespace switchq::analytic {

/// The features under which the empty system is a single state: no arrival process has a phase or
/// an age, and the server faces no class. Busy periods are then independent and alike, so one of
/// them gives every stationary metric (the renewal-reward theorem).
inline constexpr scenarios::Features forgotten_when_empty = [] {
  using enum scenarios::Feature;
  return scenarios::Features{several_classes,
                             switchovers,
                             switchover_from,
                             repeated_switches,
                             repeated_service,
                             identical_repeats,
                             preemptive_loss,
                             no_preemption,
                             several_servers,
                             unlimited_servers,
                             processor_sharing,
                             fifo,
                             volume_limit,
                             capacity,
                             class_capacity,
                             class_volume_limit,
                             volume_threshold,
                             push_out,
                             patience,
                             queue_dependent_speed,
                             service_per_volume,
                             pairs,
                             queue_dependent_arrivals,
                             batches};
}();

inline bool empty_is_regeneration(const Scenario& scenario) {
  return scenarios::features_of(scenario).is_within(forgotten_when_empty);
}

}  // namespace switchq::analytic

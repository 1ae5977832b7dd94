// Features that go together, from which each estimator and check makes the list that it supports.
// A new feature is in no group until someone has checked it against all who use that group.
#pragma once

#include "internal/features.hpp"

namespace switchq::sim {

using scenarios::Feature;
using scenarios::Features;

inline constexpr Features priority_features{
    Feature::several_classes,  Feature::switchovers,        Feature::repeated_switches,
    Feature::repeated_service, Feature::identical_repeats,  Feature::preemptive_loss,
    Feature::no_preemption,    Feature::service_per_volume, Feature::pairs};

inline constexpr Features server_features{Feature::several_servers, Feature::unlimited_servers,
                                          Feature::processor_sharing, Feature::fifo,
                                          Feature::switchover_from};

inline constexpr Features room_features{Feature::volume_limit,     Feature::capacity,
                                        Feature::class_capacity,   Feature::class_volume_limit,
                                        Feature::volume_threshold, Feature::push_out,
                                        Feature::patience};

inline constexpr Features idle_features{Feature::idle_stay, Feature::idle_switch_to};

inline constexpr Features queue_dependent_features{Feature::queue_dependent_arrivals,
                                                   Feature::queue_dependent_speed};

/// Random arrivals other than single Poisson ones. The replay of a log is not among them.
inline constexpr Features bursty_features{Feature::renewal_arrivals, Feature::markovian_arrivals,
                                          Feature::marked_arrivals, Feature::batches};

/// All of the above.
inline constexpr Features random_model_features = priority_features.with(server_features)
                                                      .with(room_features)
                                                      .with(idle_features)
                                                      .with(queue_dependent_features)
                                                      .with(bursty_features);

}  // namespace switchq::sim

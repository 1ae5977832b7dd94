// Importance sampling: the system with more and longer jobs, in which overflows are common.
//
// The tilt is the one under which the workload of M/G/1 takes its likeliest way to a high level:
// S. Asmussen and P. W. Glynn, Stochastic Simulation: Algorithms and Analysis, Springer, 2007,
// chapter VI.
#pragma once

#include <optional>
#include <vector>

#include "engine/model.hpp"
#include "feature_groups.hpp"

namespace switchq::sim {

/// One server that works at unit speed through each busy period, and Poisson arrivals. Identical
/// repeats have a heavy tail, and the tilt would hide the overflows that it causes.
inline constexpr Features tilt_features = {Feature::several_classes,    Feature::switchovers,
                                           Feature::repeated_switches,  Feature::repeated_service,
                                           Feature::preemptive_loss,    Feature::no_preemption,
                                           Feature::service_per_volume, Feature::fifo,
                                           Feature::volume_limit,       Feature::capacity,
                                           Feature::class_capacity,     Feature::class_volume_limit,
                                           Feature::volume_threshold};

/// A service or switch of length x is made exp(θx) times as likely, up to a constant. So is the
/// arrival of a customer who needs that much service.
struct Tilt {
  /// Empty unless the system has only `tilt_features`, a load below 1, and times that can be
  /// tilted. `untilted` is its model, which must outlive the result.
  static std::optional<Tilt> of(const Scenario& scenario, const Model& untilted);

  const Model* true_model = nullptr;
  Model model;
  double theta = 0;
  /// By source of `true_model`: log E exp(θX), with θ × `service_per_volume` for a volume.
  std::vector<double> cumulants;
  /// Of all classes together: the tilted rate less the true one, and the log of their ratio.
  double added_rate = 0;
  double log_rate_factor = 0;
  /// The first of a source of `model` for each class, which has the true law of its volume.
  Source true_volumes = 0;
};

}  // namespace switchq::sim

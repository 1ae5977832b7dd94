// Every reason for which an interval is marked unreliable. docs/simulation.md explains them.
#pragma once

#include <string>
#include <string_view>

#include <switchq/results.hpp>

namespace switchq::sim {

enum class Doubt {
  // Seen in the sample.
  few_observations,
  few_customers,
  few_long_stretches,
  few_beyond_quantile,
  no_volume_held,
  no_service_completed,

  // Foreseen from the scenario.
  near_saturation,
  infinite_variance,
  infinite_mean,
  rare_long_times,
  rare_waits,
  rare_volumes,
  rare_bursts,
  hidden_regime,
  unchecked_features,

  // Of a run that needs a warm-up, or has an unstable class.
  unsettled,
  unaffordable_warm_up,
  outlasted_warm_up,
  freak_busy_period,
  lower_class_near_saturation,
  periods_cut_off,

  // Of splitting.
  few_paths,
  abandoned_paths,
  levels_not_found,
  seldom_for_splitting,
};

/// The reason in words. Some reasons take a `detail`, such as a number or the name of a class.
std::string explain(Doubt doubt, std::string_view detail = {});

/// Marks an estimate that has an uncertain value as unreliable. The first reason given stands.
void distrust(Estimate& estimate, Doubt doubt, std::string_view detail = {});

}  // namespace switchq::sim

// A scenario's system in the form that the lanes read.
#pragma once

#include <vector>

#include <switchq/scenario.hpp>

#include "lanes/lane_sampler.hpp"
#include "lanes/step.hpp"

namespace switchq::sim {

/// Whether the lanes know all the rules of a resolved scenario.
bool lanes_cover(const Scenario& scenario);

struct LaneModel {
  /// The lanes must cover the scenario.
  explicit LaneModel(const Scenario& scenario);

  /// One sampler serves all the activities, or all the classes, that have its distribution.
  struct SharedSampler {
    Word users = 0;
    LaneSampler draw;
  };

  LaneRules rules;
  /// Of all classes together.
  double arrival_rate = 0;
  LaneSampler gaps;
  LaneSampler classes;
  std::vector<SharedSampler> times;
  std::vector<SharedSampler> volumes;
};

}  // namespace switchq::sim

// Random variates for the lanes, made a batch at a time by vector code.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include <switchq/distribution.hpp>

#include "random/stream.hpp"
#include "simd/kernels.hpp"

namespace switchq::sim {

/// The random bits of a block, and the kernels that draw on them.
struct LaneStream {
  LaneStream(const StreamKey& key, InstructionSet instructions);

  LaneGenerators generators{};
  /// For the families that have no vector sampler.
  Stream scalar;
  const Kernels& run;
};

/// Fills a batch whose size is a multiple of `lane_count`. Many threads may call it at once.
using LaneSampler = std::function<void(LaneStream&, std::span<double>)>;

LaneSampler lane_sampler(const Distribution& distribution);

/// Draws the outcomes with probabilities in proportion to the weights, and keeps their bits.
LaneSampler choice_sampler(std::vector<double> outcomes, const std::vector<double>& weights);

}  // namespace switchq::sim

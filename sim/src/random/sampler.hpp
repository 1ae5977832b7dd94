// Draws from a distribution, a batch at a time.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include <switchq/distribution.hpp>

#include "random/stream.hpp"

namespace switchq::sim {

/// Fills a batch whose size is a multiple of `lane_count`. Many threads may call it at once.
using Sampler = std::function<void(Stream&, std::span<double>)>;

Sampler make_sampler(const Distribution& distribution);

/// Draws 0, 1, ... with probabilities in proportion to `weights`.
Sampler make_index_sampler(const std::vector<double>& weights);

}  // namespace switchq::sim

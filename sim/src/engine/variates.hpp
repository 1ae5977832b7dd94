// Random variates for the event loop, drawn ahead in batches.
#pragma once

#include <array>
#include <vector>

#include "engine/model.hpp"
#include "random/stream.hpp"

namespace switchq::sim {

/// Engines keep no randomness of their own, so copies of an engine that share these take
/// independent futures.
class Variates {
 public:
  Variates(const Model& model, const StreamKey& key)
      : stream_(key), samplers_(model.samplers), pools_(samplers_.size()) {}

  double draw(Source source) {
    Pool& pool = pools_[source];
    if (pool.used == batch_size) [[unlikely]]
      refill(source);
    return pool.values[pool.used++];
  }

 private:
  static constexpr std::uint32_t batch_size = 256;

  struct Pool {
    // A constructor that leaves `values` alone: most pools of a large model are never used.
    Pool() {}  // NOLINT(modernize-use-equals-default)
    std::uint32_t used = batch_size;
    alignas(64) std::array<double, batch_size> values;
  };

  [[gnu::noinline]] void refill(Source source) {
    samplers_[source](stream_, pools_[source].values);
    pools_[source].used = 0;
  }

  Stream stream_;
  const std::vector<Sampler>& samplers_;
  std::vector<Pool> pools_;
};

}  // namespace switchq::sim

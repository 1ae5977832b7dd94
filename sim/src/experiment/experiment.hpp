// A way of estimating some quantities from independent blocks of simulation.
#pragma once

#include <cstdint>
#include <vector>

#include <switchq/results.hpp>

#include "blocks/block_runner.hpp"
#include "blocks/budget.hpp"
#include "measure/tally.hpp"
#include "random/stream.hpp"

namespace switchq::sim {

class Experiment {
 public:
  /// `streams` gives the seed and the point.
  Experiment(const StreamKey& streams, Purpose purpose, const Budget& budget)
      : streams_{streams.seed, streams.point, purpose}, budget_(budget) {}
  virtual ~Experiment() = default;

  /// Called from many threads at once. An empty tally means that this experiment does not suit the
  /// system, and ends it.
  [[nodiscard]] virtual Tally run_block(std::uint64_t block, const Halted& halted) const = 0;

  /// Takes the tallies in the order of their blocks.
  virtual void fold(const Tally& tally) = 0;

  /// From the blocks folded so far, if any; without intervals.
  [[nodiscard]] virtual std::vector<Estimate> rows() const = 0;

  [[nodiscard]] const Budget& budget() const { return budget_; }

 protected:
  [[nodiscard]] StreamKey stream_of(std::uint64_t block) const {
    StreamKey key = streams_;
    key.block = block;
    return key;
  }

 private:
  StreamKey streams_;
  Budget budget_;
};

}  // namespace switchq::sim

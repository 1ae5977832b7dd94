// The vector engine: `lane_count` independent copies of one system, which take steps together.
#pragma once

#include <cstdint>
#include <memory>

#include "lanes/lane_model.hpp"
#include "lanes/lane_sampler.hpp"
#include "lanes/line_store.hpp"
#include "lanes/log_kernels.hpp"
#include "lanes/step.hpp"

namespace switchq::sim {

/// Every lane starts empty.
class LaneEngine {
 public:
  /// With `timed`, the log tells when each customer who leaves had come.
  LaneEngine(const LaneModel& model, const StreamKey& key, bool timed, InstructionSet instructions);

  /// The log holds until the next round.
  const StepLog& run(const Round& round);

  [[nodiscard]] const LaneState& state() const { return state_; }

  [[nodiscard]] std::uint64_t arrivals() const { return arrivals_; }
  [[nodiscard]] bool any_busy() const;
  /// The longest time since a busy period began in a lane, as the arrivals that it brings on
  /// average.
  [[nodiscard]] double longest_cycle() const;

 private:
  /// Variates in use lie just before the middle and behind it. Those that are left over move before
  /// it, so that new ones always fill the same aligned half.
  struct alignas(64) Reserve {
    double values[2 * round_size + lane_count];

    double* middle() { return values + round_size; }
    /// Returns where the values from `next` on now begin.
    const double* make_way(const double* next);
    /// If fewer than a round's worth are left from `next` on, draws more and moves `next`.
    void top_up(const double*& next, const LaneSampler& draw, LaneStream& stream);
  };

  void top_up_arrivals();
  void draw_volumes();

  const LaneModel& model_;
  TakeSteps take_steps_;
  const LogKernels& passes_;
  LaneStream stream_;
  LaneState state_{};
  LineStore store_;
  StepLog log_;
  LaneSupply supply_;
  std::uint64_t arrivals_ = 0;

  Reserve gaps_;
  Reserve classes_;
  Reserve volumes_;
  /// For `model_.times`, and then for `model_.volumes`.
  std::unique_ptr<Reserve[]> reserves_;
  const double* next_volume_[field_width] = {};
};

}  // namespace switchq::sim

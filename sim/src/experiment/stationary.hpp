// Long-run averages, by regeneration or after a warm-up.
#pragma once

#include <optional>
#include <vector>

#include "engine/variates.hpp"
#include "estimate/batches.hpp"
#include "experiment/experiment.hpp"
#include "experiment/scheme.hpp"
#include "experiment/stationary_rows.hpp"
#include "lanes/lane_blocks.hpp"
#include "measure/stationary_slots.hpp"
#include "trust/stationary_checks.hpp"

namespace switchq::sim {

class StationaryExperiment : public Experiment {
 public:
  StationaryExperiment(Scenario scenario, Request request, const Scheme& scheme,
                       const StreamKey& streams, const Budget& budget, EngineChoice engine);

  [[nodiscard]] Tally run_block(std::uint64_t block, const Halted& halted) const override;
  void fold(const Tally& tally) override;
  [[nodiscard]] std::vector<Estimate> rows() const override;

  [[nodiscard]] bool runs_in_lanes() const { return lanes_.has_value(); }

  /// The first class whose long sojourns show that the warm-up was too short, if any.
  [[nodiscard]] std::optional<std::size_t> class_outlasting_warm_up() const;

  [[nodiscard]] std::vector<CustomerCounts> counts() const {
    return slots_.counts(batches_.totals());
  }
  [[nodiscard]] double busy_periods() const { return batches_.total(periods_spent); }

 private:
  template <class Engine>
  Tally run_on(Engine& engine, Variates& variates, const Halted& halted) const;

  [[nodiscard]] StationaryRun run_so_far() const;

  Scenario scenario_;
  Request request_;
  Scheme scheme_;
  Model model_;
  Load load_;
  StationarySlots slots_;
  Batches batches_;
  Histograms histograms_;
  std::optional<LaneBlocks> lanes_;
};

}  // namespace switchq::sim

// Runs a log from an empty system until its last customer has left, once in each block.
#pragma once

#include <map>
#include <vector>

#include "engine/model.hpp"
#include "estimate/batches.hpp"
#include "experiment/experiment.hpp"
#include "experiment/stationary_rows.hpp"
#include "measure/request.hpp"
#include "measure/stationary_slots.hpp"
#include "trust/load.hpp"

namespace switchq::sim {

/// It measures as a stationary run does. Where nothing is random, it gives the log's own quantiles
/// and variances in place of their estimates.
class ReplayExperiment : public Experiment {
 public:
  /// The budget's periods are replications.
  ReplayExperiment(Scenario scenario, Request request, const StreamKey& streams,
                   const Budget& budget);

  [[nodiscard]] Tally run_block(std::uint64_t block, const Halted& halted) const override;
  void fold(const Tally& tally) override;
  [[nodiscard]] std::vector<Estimate> rows() const override;

  [[nodiscard]] std::size_t replications() const { return batches_.blocks(); }
  [[nodiscard]] std::vector<CustomerCounts> counts() const {
    return slots_.counts(batches_.totals());
  }

 private:
  [[nodiscard]] std::vector<Quantity> quantiles_wanted() const;
  void make_exact(Estimate& row) const;
  void check_tails(std::vector<Estimate>& rows) const;

  Scenario scenario_;
  Request request_;
  Model model_;
  Load load_;
  StationarySlots slots_;
  bool is_exact_;
  /// Their values follow the slots of a tally. Empty unless the replay is exact.
  std::vector<Quantity> exact_quantiles_;
  std::map<Quantity, double> quantile_values_;
  Batches batches_;
  Histograms histograms_;
};

}  // namespace switchq::sim

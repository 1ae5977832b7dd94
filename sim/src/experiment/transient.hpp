// The state at given times after an empty start, over independent replications.
#pragma once

#include <vector>

#include "engine/variates.hpp"
#include "estimate/batches.hpp"
#include "experiment/experiment.hpp"

namespace switchq::sim {

class TransientExperiment : public Experiment {
 public:
  /// The budget is in arrivals, and each replication counts for at least one.
  TransientExperiment(Scenario scenario, const StreamKey& streams, const Budget& budget);

  [[nodiscard]] Tally run_block(std::uint64_t block, const Halted& halted) const override;
  void fold(const Tally& tally) override { batches_.add(tally); }
  [[nodiscard]] std::vector<Estimate> rows() const override;

 private:
  /// Slots for one time; the last three have an entry for each class.
  struct Snapshot {
    double time = 0;
    bool affordable = true;
    Slot idle = 0;
    Slot switching = 0;
    Slot serving = 0;
    Slot number = 0;
  };

  std::vector<Snapshot> plan_snapshots();

  template <class Engine>
  bool replicate(Engine engine, Variates& variates, Tally& tally, const Halted& halted) const;

  Scenario scenario_;
  Model model_;
  Slots slots_;
  Slot replications_;
  std::vector<Snapshot> snapshots_;
  Batches batches_;
};

}  // namespace switchq::sim

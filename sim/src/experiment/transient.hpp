// The state at given times after an empty start, over independent replications.
#pragma once

#include <vector>

#include "engine/variates.hpp"
#include "estimate/batches.hpp"
#include "experiment/experiment.hpp"
#include "feature_groups.hpp"
#include "measure/request.hpp"

namespace switchq::sim {

inline constexpr Features transient_features = random_model_features;

class TransientExperiment : public Experiment {
 public:
  /// The budget is in arrivals, and each replication counts for at least one.
  TransientExperiment(Scenario scenario, const Request& request, const StreamKey& streams,
                      const Budget& budget);

  [[nodiscard]] Tally run_block(std::uint64_t block, const Halted& halted) const override;
  void fold(const Tally& tally) override { batches_.add(tally); }
  [[nodiscard]] std::vector<Estimate> rows() const override;

 private:
  /// The slots for one time.
  struct Snapshot {
    double time = 0;
    bool affordable = true;
    Slot idle = 0;
    // One for each class.
    Slot switching = 0;
    Slot serving = 0;
    Slot number = 0;
    // One for each of their points.
    Slot joint_pgf = 0;
    Slot joint_pmf = 0;
  };

  std::vector<Snapshot> plan_snapshots();

  template <class Engine>
  bool replicate(Engine engine, Variates& variates, Tally& tally,
                 std::vector<std::int64_t>& numbers, const Halted& halted) const;

  Scenario scenario_;
  Model model_;
  std::vector<std::vector<double>> pgf_points_;
  std::vector<std::vector<double>> states_;
  Slots slots_;
  Slot replications_;
  std::vector<Snapshot> snapshots_;
  Batches batches_;
};

}  // namespace switchq::sim

// Transforms of periods that may never end, by Russian roulette.
#pragma once

#include <vector>

#include "engine/entrance.hpp"
#include "estimate/batches.hpp"
#include "experiment/experiment.hpp"
#include "feature_groups.hpp"
#include "measure/period_recorder.hpp"

namespace switchq::sim {

/// Those under which every busy period begins alike: Poisson arrivals, and a server that is reset.
inline constexpr Features roulette_features =
    random_model_features.without(bursty_features).without(idle_features);

/// Roulette sees the first cycles of a busy period, not those of the long run. The two are alike if
/// no cycle depends on the state in which it begins, as under these features.
inline constexpr Features roulette_cycle_features = priority_features.with(
    {Feature::class_capacity, Feature::class_volume_limit, Feature::queue_dependent_arrivals});

/// Whether roulette can give rows of the metric: transforms and distribution functions of periods
/// and, where asked, the means of cycles.
bool roulette_gives(Metric metric, bool cycle_means);

/// Follows busy periods from an empty start. Each time one has doubled its number of arrivals, a
/// coin decides between giving it up and doubling the weight of its open periods. That adds no
/// bias, and an endless busy period costs a few hundred arrivals on average. This use of roulette
/// is ours (docs/simulation.md, "Busy periods that may never end").
///
/// The only bias comes from a last horizon, which bounds time and memory. What the periods cut off
/// there could still have added is measured, and widens the interval.
class RouletteExperiment : public Experiment {
 public:
  /// Gives the rows of the system and of the classes from `first_class` on. The cycles of that
  /// class hold only stable classes, so it gives their means too.
  RouletteExperiment(Scenario scenario, Request request, std::size_t first_class,
                     const StreamKey& streams, const Budget& budget);

  [[nodiscard]] Tally run_block(std::uint64_t block, const Halted& halted) const override;
  void fold(const Tally& tally) override { batches_.add(tally); }
  [[nodiscard]] std::vector<Estimate> rows() const override;

 private:
  using Recorder = PeriodRecorder<RouletteWeights>;

  template <class Engine>
  void follow_busy_period(Engine& engine, Variates& variates, Recorder& recorder,
                          Tally& tally) const;

  /// Accounts for the periods that are open when a busy period is given up.
  void give_up(const Entrance& entrance, std::optional<double> horizon_time,
               const Recorder& recorder, Tally& tally) const;

  [[nodiscard]] bool has_escaped(const Entrance& entrance, std::size_t class_count) const;

  Scenario scenario_;
  Request request_;
  std::size_t first_class_;
  Model model_;
  /// In arrivals.
  std::uint64_t horizon_;
  Slots slots_;
  PeriodSlots periods_;
  /// The periods open at the horizon, as though they had ended there.
  PeriodSlots cut_off_;
  Batches batches_;
};

}  // namespace switchq::sim

#include "rare/splitting_experiment.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "estimate/batches.hpp"
#include "rare/splitting.hpp"
#include "rare/unreached.hpp"
#include "trust/doubt.hpp"
#include "trust/sample_check.hpp"

namespace switchq::sim {
namespace {

class SplittingExperiment : public Experiment {
 public:
  SplittingExperiment(std::unique_ptr<const SplitSystem> system, const PilotRun& pilot,
                      const StreamKey& streams, double effort)
      : Experiment(streams, Purpose::rare_event, {effort * pilot.arrivals_per_effort()}),
        system_(std::move(system)),
        plan_(pilot.plan(Budget{effort}.per_block())),
        batches_(system_->slots.first_of_pilot) {
    for (const LossKind kind : loss_kinds) add_subjects(kind, pilot);
  }

  [[nodiscard]] Tally run_block(std::uint64_t block, const Halted& halted) const override {
    return run_split_block(*system_, plan_, stream_of(block), halted);
  }

  void fold(const Tally& tally) override { batches_.add(tally); }

  [[nodiscard]] std::vector<Estimate> rows() const override {
    std::vector<Estimate> rows;
    for (const Subject& subject : subjects_) {
      // If no trial came near a loss, the bound of the direct run stands.
      if (batches_.total(subject.lost) > 0) rows.push_back(estimate(subject));
    }
    return rows;
  }

 private:
  /// A loss of a class, or of the whole system.
  struct Subject {
    Quantity quantity;
    Slot lost = 0;
    Slot offered = 0;
    /// The pilot run got as deep as this loss along every importance function.
    bool has_levels = false;
  };

  void add_subjects(LossKind kind, const PilotRun& pilot) {
    const auto add = [&](std::optional<std::size_t> k, bool has_levels) {
      const SplitSlots::Flows& flows = k ? system_->slots.classes[*k] : system_->slots.system;
      subjects_.push_back(
          {{metric_of(kind), k}, flows.lost(kind), flows.offered(kind), has_levels});
    };
    bool any_reached = false;
    bool all_have_levels = true;
    for (std::size_t loss = 0; loss < system_->wanted.size(); ++loss) {
      const PilotRun::Outlook outlook = pilot.outlook(loss);
      if (system_->wanted[loss].kind != kind || outlook == PilotRun::Outlook::out_of_reach)
        continue;
      const bool reached = outlook == PilotRun::Outlook::reached;
      const bool has_levels = reached && pilot.is_thorough(loss);
      if (reached) add(system_->wanted[loss].customer_class, has_levels);
      any_reached |= reached;
      all_have_levels &= has_levels;
    }
    if (any_reached && covers_all_classes(kind)) add(std::nullopt, all_have_levels);
  }

  [[nodiscard]] bool covers_all_classes(LossKind kind) const {
    for (std::size_t k = 0; k < system_->model.class_count; ++k) {
      if (can_suffer(system_->scenario, {kind, k}) && !system_->wants({kind, k})) return false;
    }
    return true;
  }

  [[nodiscard]] Estimate estimate(const Subject& subject) const {
    const SplitSlots& slots = system_->slots;
    // A range of 0 to 1 would widen a vague estimate to the bound of a direct run. With an open
    // range it is distrusted instead.
    Estimate row = checked_ratio(batches_, subject.quantity,
                                 {.numerator = subject.lost,
                                  .denominator = subject.offered,
                                  .trials = std::max(1.0, batches_.total(slots.original_arrivals)),
                                  .range = positive_range});
    if (!row.value) return row;
    const bool evenly_carried = std::exchange(row.reliable, true) && !is_too_skewed(row);
    row.value = std::min(*row.value, 1.0);
    row.shape.range = probability_range;
    // A count of n equal events has the relative error 1/√n, so one such event is error² ÷ value.
    row.shape.unseen_event =
        std::max(row.shape.unseen_event, row.std_error * (row.std_error / *row.value));
    row.note = plan_.tilt != nullptr ? "estimated by splitting with importance sampling"
                                     : "estimated by splitting";

    if (batches_.total(slots.abandoned) > 0) distrust(row, Doubt::abandoned_paths);
    if (!subject.has_levels) distrust(row, Doubt::levels_not_found);
    if (const auto cause = seldom_drawn_cause(*system_, batches_.totals())) {
      distrust(row, Doubt::seldom_for_splitting, *cause);
    }
    if (!evenly_carried) distrust(row, Doubt::few_paths);
    if (loss_from_unreached_times(*system_, batches_.totals(), plan_.levels.size(), *row.value) >
        row.std_error) {
      distrust(row, Doubt::rare_long_times);
    }
    return row;
  }

  std::unique_ptr<const SplitSystem> system_;
  SplitPlan plan_;
  std::vector<Subject> subjects_;
  Batches batches_;
};

}  // namespace

std::shared_ptr<Experiment> splitting_experiment(std::unique_ptr<const SplitSystem> system,
                                                 const PilotRun& pilot, const StreamKey& streams,
                                                 double effort) {
  return std::make_shared<SplittingExperiment>(std::move(system), pilot, streams, effort);
}

}  // namespace switchq::sim

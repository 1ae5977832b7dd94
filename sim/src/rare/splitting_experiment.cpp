#include "rare/splitting_experiment.hpp"

#include <utility>

#include <fmt/format.h>

#include "distributions/law.hpp"
#include "estimate/batches.hpp"
#include "system_traits.hpp"
#include "trust/doubt.hpp"
#include "trust/drawn_magnitudes.hpp"
#include "trust/sample_check.hpp"

namespace switchq::sim {
namespace {

using Outlook = Survey::Outlook;

/// Splitting reaches the far tail of a density by small steps, but a value that stands apart only
/// by luck. This is the least probability of such a value among the class's distributions, or 1.
double rarest_leap(const CustomerClass& of) {
  double rarest = 1;
  const auto consider = [&rarest](const Distribution& distribution) {
    if (!std::holds_alternative<Discrete>(distribution)) return;
    const double below_top = std::nextafter(maximum(distribution), -never);
    rarest = std::min(rarest, Tail(distribution, {}).survival(below_top));
  };
  scenarios::for_each_distribution(of, consider);
  return rarest;
}

class SplittingExperiment : public Experiment {
 public:
  SplittingExperiment(Scenario scenario, std::unique_ptr<const SplitSystem> system,
                      const Survey& survey, const StreamKey& streams, double effort)
      : Experiment(streams, Purpose::rare_event, {effort * survey.arrivals_per_effort()}),
        scenario_(std::move(scenario)),

        system_(std::move(system)),
        plan_(survey.plan(Budget{effort}.per_block())),
        slots_(scenario_.classes.size()),
        batches_(slots_.slots.size()) {
    bool all_surveyed = true;
    for (const std::size_t k : system_->wanted) {
      if (survey.outlook(k) == Outlook::out_of_reach) continue;
      const bool reached = survey.outlook(k) == Outlook::reached;
      const bool surveyed = reached && survey.is_thorough(k);
      const SplitSlots::OfClass& of = slots_.classes[k];
      if (reached) subjects_.push_back({k, of.refused, of.offered, surveyed});
      all_surveyed &= surveyed;
    }
    if (covers_all_refusals()) {
      subjects_.push_back({std::nullopt, slots_.refused, slots_.offered, all_surveyed});
    }
  }

  [[nodiscard]] Tally run_block(std::uint64_t block, const Halted& halted) const override {
    return run_split_block(*system_, plan_, stream_of(block), halted);
  }

  void fold(const Tally& tally) override { batches_.add(tally); }

  [[nodiscard]] std::vector<Estimate> rows() const override {
    std::vector<Estimate> rows;
    for (const Subject& subject : subjects_) {
      // If no trial came near a refusal, the bound of the direct run stands.
      if (batches_.total(subject.refused) > 0) rows.push_back(estimate(subject));
    }
    return rows;
  }

 private:
  /// A class, or the whole system.
  struct Subject {
    std::optional<std::size_t> customer_class;
    Slot refused = 0;
    Slot offered = 0;
    /// The pilot got as far as its refusals, along every gauge.
    bool surveyed = false;
  };

  [[nodiscard]] bool covers_all_refusals() const {
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) {
      if (can_be_refused(scenario_, k) && scenario_.classes[k].arrival_rate.front() > 0 &&
          !std::ranges::binary_search(system_->wanted, k)) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] Estimate estimate(const Subject& subject) const {
    // With an open range, a skewed estimate is distrusted instead of widened to the plain bound.
    Estimate row = checked_ratio(batches_, {Metric::blocking_probability, subject.customer_class},
                                 {.numerator = subject.refused,
                                  .denominator = subject.offered,
                                  .trials = std::max(1.0, batches_.total(slots_.original_arrivals)),
                                  .range = positive_range});
    const bool evenly_carried = std::exchange(row.reliable, true) && !is_too_skewed(row);
    row.shape.range = probability_range;
    // As if the estimate were a count of equal events, each a family of trials.
    row.shape.unseen_event =
        std::max(row.shape.unseen_event, row.std_error * (row.std_error / row.value.value_or(1)));
    row.note = "estimated by splitting";
    check_levels(subject, row);
    if (!evenly_carried) distrust(row, Doubt::few_paths);
    if (share_of_unreached_leaps() > row.std_error) distrust(row, Doubt::rare_long_times);
    return row;
  }

  /// Of the time. Each level doubles the chances to draw a long service, if arrivals often see its
  /// age. Nothing helps a brief service, or a switch, to its slow branch.
  [[nodiscard]] double share_of_unreached_leaps() const {
    const double gap = system_->model.mean_arrival_gap;
    const double plain_time = batches_.total(slots_.original_arrivals) * gap;
    const double split_time = std::ldexp(plain_time, static_cast<int>(plan_.thresholds.size()));
    double share = 0;
    for (std::size_t k = 0; k < system_->gauges.relevant_classes; ++k) {
      const CustomerClass& of = scenario_.classes[k];
      if (may_drag_on(of.service)) {
        share += services_of(scenario_, k)
                     .rare_in(typical(of.service) > gap / 10 ? split_time : plain_time)
                     .sum;
      }
      if (has_switch_that_may_drag_on(of))
        share += switches_of(scenario_, k).rare_in(plain_time).sum;
    }
    return share;
  }

  void check_levels(const Subject& subject, Estimate& row) const {
    if (batches_.total(slots_.abandoned) > 0) distrust(row, Doubt::abandoned_paths);
    if (!subject.surveyed) distrust(row, Doubt::levels_not_found);
    for (std::size_t k = 0; k < system_->gauges.relevant_classes; ++k) {
      if (!can_enter(scenario_, k)) continue;
      const CustomerClass& of = scenario_.classes[k];
      const double arrived = batches_.total(slots_.classes[k].arrived);
      if (arrived * rarest_leap(of) >= fewest_events) continue;
      distrust(
          row, Doubt::seldom_for_splitting,
          fmt::format("{}class \"{}\"",
                      arrived < fewest_events ? "" : "the largest time or volume of ", of.name));
    }
  }

  Scenario scenario_;

  std::unique_ptr<const SplitSystem> system_;
  SplitPlan plan_;
  std::vector<Subject> subjects_;
  SplitSlots slots_;
  Batches batches_;
};

}  // namespace

std::shared_ptr<Experiment> splitting_experiment(const Scenario& scenario,
                                                 std::unique_ptr<const SplitSystem> system,
                                                 const Survey& survey, const StreamKey& streams,
                                                 double effort) {
  return std::make_shared<SplittingExperiment>(scenario, std::move(system), survey, streams,
                                               effort);
}

}  // namespace switchq::sim

#include "experiment/stationary_rows.hpp"

#include <algorithm>

#include "distributions/law.hpp"
#include "experiment/certain_rows.hpp"
#include "experiment/period_rows.hpp"
#include "system_traits.hpp"
#include "trust/doubt.hpp"
#include "trust/sample_check.hpp"

namespace switchq::sim {
namespace {

using Class = std::optional<std::size_t>;

class RowBuilder : StationaryData {
 public:
  explicit RowBuilder(const StationaryData& data) : StationaryData(data) {}

  std::vector<Estimate> build() && {
    add_periods();
    add_system();
    add_joint_numbers();
    add_volume_law();
    add_losses(std::nullopt, slots.flows);
    for (std::size_t k = 0; k < slots.classes.size(); ++k) {
      add_losses(k, slots.classes[k].flows);
      add_time_shares(k);
      add_class_means(k);
      add_sojourns(k);
      add_waits(k);
    }
    replace_by_certain_values(scenario, rows_);
    return std::move(rows_);
  }

 private:
  [[nodiscard]] double long_stretch(const Quantity& quantity) const {
    if (independence.long_stretches.empty()) return 0;
    const Independence::LongStretch& stretch =
        independence.long_stretches[quantity.customer_class.value_or(slots.classes.size())];
    return is_loss(quantity.metric) ? stretch.of_losses : stretch.of_queue;
  }

  [[nodiscard]] double trials_among(Slot customers) const {
    return std::min(independence.trials, batches.total(customers));
  }

  Estimate& add(const Quantity& quantity, Ratio ratio) {
    ratio.long_stretch = std::max(ratio.long_stretch, long_stretch(quantity));
    return rows_.emplace_back(checked_ratio(batches, quantity, ratio));
  }

  Estimate& add_time_average(const Quantity& quantity, Slot slot) {
    return add(quantity, {slot, slots.elapsed, independence.trials});
  }

  Estimate& add_customer_average(const Quantity& quantity, Slot slot, Slot customers) {
    return add(quantity, {slot, customers, trials_among(customers)});
  }

  /// A class that was hardly seen may stay far longer than its few customers did.
  void distrust_if_seldom_seen(Estimate& row, std::size_t k) const {
    if (can_enter(scenario, k) &&
        batches.total(slots.classes[k].sojourn.count) < fewest_observations) {
      distrust(row, Doubt::few_customers, scenario.classes[k].name);
    }
  }

  void add_periods() {
    for (const PeriodRow& row : period_rows(request, slots.periods)) {
      const DurationSlots& periods = slots.periods.of(row.kind);
      // A block of fixed length misses the periods that are longer than itself.
      rows_.push_back(
          batches.total(periods.overlong) > 0
              ? missing(row.quantity, "some of these periods last too long to be observed whole")
              : estimate_period(scenario, load, batches, periods, row));
    }
  }

  void add_system() {
    if (request.has(Observed::idling))
      add_time_average({Metric::idle_probability}, slots.time_idle);
    if (slots.measures.volume_time) {
      Estimate& row = add_time_average({Metric::mean_volume}, slots.volume_time);
      if (row.value == 0) distrust(row, Doubt::no_volume_held);
    }
  }

  void add_joint_numbers() {
    const JointSlots& joint = slots.joint;
    for (std::size_t i = 0; i < joint.states.size(); ++i) {
      Estimate& row = add_time_average({Metric::joint_pmf, std::nullopt, joint.states[i]},
                                       joint.time_in_state + i);
      for (std::size_t k = 0; k < slots.classes.size(); ++k) {
        if (joint.states[i][k] > 0) distrust_if_seldom_seen(row, k);
      }
    }
    for (std::size_t i = 0; i < joint.pgf_points.size(); ++i) {
      add({Metric::joint_pgf, std::nullopt, joint.pgf_points[i]},
          {.numerator = joint.pgf + i,
           .denominator = slots.elapsed,
           .trials = independence.trials,
           .range = range_of_pgf(joint.pgf_points[i])});
    }
  }

  void add_volume_law() {
    const VolumeSlots& volumes = slots.volumes;
    for (std::size_t i = 0; i < volumes.points.size(); ++i) {
      const double x = volumes.points[i];
      add_time_average({Metric::volume_cdf, std::nullopt, x}, volumes.time_within(i));
      for (std::int64_t n = 0; n <= volumes.numbers_up_to; ++n) {
        add_time_average(
            {Metric::number_volume_cdf, std::nullopt, std::vector{static_cast<double>(n), x}},
            volumes.time_within(i, n));
      }
    }
  }

  void add_losses(Class k, const StationarySlots::Flows& flows) {
    if (!request.has(Observed::losses) && !slots.measures.volume_flows) return;
    add_customer_average({Metric::blocking_probability, k}, flows.refused, flows.arrived);
    add_customer_average({Metric::preemption_loss_probability, k}, flows.lost, flows.arrived);
    add_customer_average({Metric::push_out_probability, k}, flows.pushed_out, flows.arrived);
    add_customer_average({Metric::abandonment_probability, k}, flows.abandoned, flows.arrived);
    add_customer_average({Metric::loss_probability, k}, flows.unserved, flows.arrived);
    if (!slots.measures.volume_flows) return;
    // The largest volumes are the likeliest to be refused, so one loss may weigh as much as those.
    const double offered = batches.total(flows.offered_volume);
    add({Metric::volume_loss_probability, k},
        {flows.lost_volume, flows.offered_volume, trials_among(flows.arrived),
         offered > 0 ? largest_volume_drawn(k) / offered : 0});
  }

  [[nodiscard]] double largest_volume_drawn(Class k) const {
    double largest = 0;
    for (std::size_t each = 0; each < slots.classes.size(); ++each) {
      if (k.value_or(each) != each) continue;
      const double draws = batches.total(slots.classes[each].flows.arrived);
      largest = std::max(largest,
                         law_of(scenario.classes[each].volume)->inverse_survival(1 / (draws + 2)));
    }
    return largest;
  }

  void add_time_shares(std::size_t k) {
    const StationarySlots::OfClass& of = slots.classes[k];
    for (std::int64_t n = 0; slots.measures.numbers && n <= slots.numbers_up_to; ++n) {
      distrust_if_seldom_seen(
          add_time_average({Metric::number_pmf, k, static_cast<double>(n)}, of.time_with + n), k);
    }
    if (request.has(Observed::switching)) {
      // One customer can call for many switches, so they are no more common than their class.
      distrust_if_seldom_seen(
          add_time_average({Metric::switching_probability, k}, of.time_switching), k);
    }
    if (slots.measures.time_serving && scenario.servers != unlimited_servers) {
      add_time_average({Metric::serving_probability, k}, of.time_serving);
    }
  }

  void add_class_means(std::size_t k) {
    const StationarySlots::OfClass& of = slots.classes[k];
    const double trials = trials_among(of.sojourn.count);
    if (request.has(Metric::mean_number)) {
      double& most =
          add({Metric::mean_number, k}, {of.customer_time, slots.elapsed, trials}).shape.range.high;
      for (const auto& capacity : {scenario.capacity, scenario.classes[k].capacity}) {
        if (capacity) most = std::min(most, static_cast<double>(*capacity));
      }
    }
    if (request.has(Observed::completions)) {
      Estimate& row = add({Metric::throughput, k}, {of.served, slots.elapsed, trials});
      if (row.value == 0) distrust(row, Doubt::no_service_completed);
    }
  }

  void add_law(std::size_t k, const DurationSlots& of, Metric cdf, Metric quantile) {
    for (std::size_t i = 0; i < of.cdf_points.size(); ++i) {
      add_customer_average({cdf, k, of.cdf_points[i]}, of.cdf + i, of.count);
    }
    if (!of.histogram) return;
    const QuantileEstimator& histogram = histograms.of(*of.histogram);
    for (const double level : points(scenario.measure.quantiles)) {
      Estimate& row = rows_.emplace_back(histogram.estimate({quantile, k, level}));
      distrust_if_few_beyond(row, histogram.observations());
      distrust_if_scant(row, batches, of.count, trials_among(of.count));
    }
  }

  void add_sojourns(std::size_t k) {
    const DurationSlots& of = slots.classes[k].sojourn;
    if (request.has(Metric::mean_sojourn)) {
      add_customer_average({Metric::mean_sojourn, k}, of.sum, of.count);
    }
    if (request.has(Metric::sojourn_variance)) {
      rows_.push_back(
          checked_variance(batches, {Metric::sojourn_variance, k}, of, trials_among(of.count)));
    }
    add_law(k, of, Metric::sojourn_cdf, Metric::sojourn_quantile);
  }

  /// Where few waits were seen, one may last as long as the sojourn of anybody it is spent behind.
  [[nodiscard]] double long_wait(std::size_t k) const {
    double longest = length_biased_mean(batches, slots.classes[k].wait);
    if (batches.total(slots.classes[k].waited) >= fewest_observations) return longest;
    const std::size_t ahead = is_preemptive(scenario) ? k + 1 : slots.classes.size();
    for (std::size_t each = 0; each < ahead; ++each) {
      longest = std::max(longest, length_biased_mean(batches, slots.classes[each].sojourn));
    }
    return longest;
  }

  void add_waits(std::size_t k) {
    if (!slots.measures.waits) return;
    const StationarySlots::OfClass& of = slots.classes[k];
    add({Metric::mean_wait, k}, {.numerator = of.wait.sum,
                                 .denominator = of.wait.count,
                                 .trials = trials_among(of.wait.count),
                                 .event_size = long_wait(k)});
    add_customer_average({Metric::wait_probability, k}, of.waited, of.wait.count);
    add_law(k, of.wait, Metric::wait_cdf, Metric::wait_quantile);
  }

  std::vector<Estimate> rows_;
};

}  // namespace

Histograms::Histograms(const StationarySlots& slots) {
  for (const StationarySlots::OfClass& of : slots.classes) {
    for (const auto& histogram : {of.sojourn.histogram, of.wait.histogram}) {
      if (histogram) by_first_slot_.emplace(histogram->first, histogram->bins);
    }
  }
}

void Histograms::add(const Tally& tally) {
  for (auto& [first, estimator] : by_first_slot_) {
    estimator.add_block(std::span(tally).subspan(first, estimator.bin_count()));
  }
}

std::vector<Estimate> stationary_rows(const StationaryData& data) {
  return RowBuilder(data).build();
}

}  // namespace switchq::sim

#include "experiment/stationary_rows.hpp"

#include <algorithm>

#include "estimate/estimators.hpp"
#include "experiment/period_rows.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

using Class = std::optional<std::size_t>;

class RowBuilder : StationaryData {
 public:
  explicit RowBuilder(const StationaryData& data) : StationaryData(data) {}

  std::vector<Estimate> build() && {
    add_periods();
    add_system();
    for (std::size_t k = 0; k < slots.classes.size(); ++k) add_class(k);
    return std::move(rows_);
  }

 private:
  /// Rare states and long waits come in the long busy periods, not in those of average length.
  [[nodiscard]] double long_stretch(const Quantity& quantity) const {
    const Class k = quantity.customer_class;
    const bool is_loss = quantity.metric == Metric::blocking_probability ||
                         quantity.metric == Metric::loss_probability;
    const bool room_matters = is_loss || batches.total(slots.flows.refused) > 0;
    const bool has_own_level = k && !slots.periods.classes.empty() &&
                               (!room_matters || is_self_contained(scenario, *k + 1));
    const DurationSlots& periods =
        has_own_level ? slots.periods.of({Metric::busy_period_lst, *k}) : slots.periods.system;
    double longest = regenerative ? length_biased_mean(batches, periods) : 0;
    for (std::size_t each = 0; each < slots.classes.size(); ++each) {
      if (!k || k == each)
        longest = std::max(longest, length_biased_mean(batches, slots.classes[each].sojourn));
    }
    return longest > 0 ? longest / batches.total(slots.elapsed) : 0;
  }

  void add_time_average(const Quantity& quantity, Slot slot, Interval range = probability_range) {
    rows_.push_back(estimate_ratio(batches, quantity,
                                   {slot, slots.elapsed, range, trials, long_stretch(quantity)}));
  }

  /// A class that was hardly seen may stay far longer than its few customers did.
  void distrust_if_seldom_seen(std::size_t k) {
    if (!can_enter(scenario, k) ||
        batches.total(slots.classes[k].sojourn.count) >= fewest_observations)
      return;
    distrust(rows_.back(), "interval unreliable: too few customers of class \"" +
                               scenario.classes[k].name + "\" passed through; use a larger budget");
  }

  void add_customer_average(const Quantity& quantity, Slot slot, Slot customers,
                            Interval range = probability_range) {
    const double independent = std::min(trials, batches.total(customers));
    rows_.push_back(estimate_ratio(batches, quantity,
                                   {slot, customers, range, independent, long_stretch(quantity)}));
  }

  /// Replaces the latest row by a zero that the rules guarantee.
  void zero_unless(bool possible, const char* reason) {
    if (!possible) rows_.back() = certain(rows_.back().quantity, 0, reason);
  }

  template <class Predicate>
  [[nodiscard]] bool holds_for_any(Class of, Predicate holds) const {
    for (std::size_t k = 0; k < slots.classes.size(); ++k) {
      if ((!of || of == k) && holds(scenario, k)) return true;
    }
    return false;
  }

  void add_periods() {
    for (const PeriodAverage& average : period_averages(slots.periods, 0)) {
      rows_.push_back(estimate_period_average(scenario, batches, average));
    }
    add_period_moments(std::nullopt, slots.periods.system);
    for (std::size_t k = 0; k < slots.periods.classes.size(); ++k) {
      add_period_moments(k, slots.periods.of({Metric::busy_period_lst, k}));
    }
    if (!regenerative)
      std::ranges::for_each(rows_, [this](Estimate& row) { drop_if_censored(row); });
  }

  void add_period_moments(Class k, const DurationSlots& of) {
    rows_.push_back(estimate_ratio(batches, {Metric::busy_period_mean, k},
                                   {of.sum, of.count, positive_range, batches.total(of.count)}));
    rows_.push_back(estimate_variance(batches, {Metric::busy_period_variance, k}, of));
  }

  /// A block of fixed length misses the periods that are longer than itself.
  void drop_if_censored(Estimate& row) const {
    const Class k = row.quantity.customer_class;
    const DurationSlots& of =
        k ? slots.periods.of({row.quantity.metric, *k}) : slots.periods.system;
    if (!is_certain(row) && (&of == &slots.periods.system || batches.total(of.overlong) > 0)) {
      row = missing(row.quantity, "some of these periods last too long to be observed whole");
    }
  }

  void add_system() {
    add_time_average({Metric::idle_probability}, slots.time_idle);
    add_time_average({Metric::mean_volume}, slots.volume_time, positive_range);
    if (rows_.back().value == 0) distrust(rows_.back(), "interval unreliable: no volume was held");
    zero_unless(std::ranges::any_of(scenario.classes,
                                    [](const CustomerClass& of) { return maximum(of.volume) > 0; }),
                "no customer has a volume");
    add_losses(std::nullopt, slots.flows);
    const JointSlots& joint = slots.joint;
    for (std::size_t i = 0; i < joint.states.size(); ++i) {
      add_time_average({Metric::joint_pmf, std::nullopt, joint.states[i]}, joint.time_in_state + i);
      for (std::size_t k = 0; k < slots.classes.size(); ++k) {
        if (joint.states[i][k] > 0) distrust_if_seldom_seen(k);
      }
    }
    for (std::size_t i = 0; i < joint.pgf_points.size(); ++i) {
      const std::vector<double>& z = joint.pgf_points[i];
      add_time_average({Metric::joint_pgf, std::nullopt, z}, joint.pgf + i,
                       {std::ranges::min(z) < 0 ? -1.0 : 0.0, 1});
    }
  }

  void add_losses(Class k, const StationarySlots::Flows& flows) {
    const bool refusals = holds_for_any(k, can_be_refused);
    const bool interruptions = holds_for_any(k, can_be_lost_by_interruption);
    add_customer_average({Metric::blocking_probability, k}, flows.refused, flows.arrived);
    zero_unless(refusals, "no limit applies");
    add_customer_average({Metric::preemption_loss_probability, k}, flows.lost, flows.arrived);
    zero_unless(interruptions, "no interruption can cause a loss");
    add_customer_average({Metric::loss_probability, k}, flows.refused_or_lost, flows.arrived);
    zero_unless(refusals || interruptions, "nothing can be lost");
  }

  void add_class(std::size_t k) {
    const StationarySlots::OfClass& of = slots.classes[k];
    add_losses(k, of.flows);
    for (std::int64_t n = 0; n <= slots.numbers_up_to; ++n) {
      add_time_average({Metric::number_pmf, k, static_cast<double>(n)}, of.time_with + n);
      distrust_if_seldom_seen(k);
    }
    add_time_average({Metric::switching_probability, k}, of.time_switching);
    // One customer can call for many switches, so they are no more common than their class.
    distrust_if_seldom_seen(k);
    zero_unless(has_switchover(scenario.classes[k]), "switches to this class take no time");
    add_time_average({Metric::serving_probability, k}, of.time_serving);
    add_class_mean({Metric::mean_number, k}, of.customer_time);
    for (const auto& capacity : {scenario.capacity, scenario.classes[k].capacity}) {
      double& most = rows_.back().shape.range.high;
      if (capacity) most = std::min(most, static_cast<double>(*capacity));
    }
    add_class_mean({Metric::throughput, k}, of.served);
    add_sojourns(k, of.sojourn);
  }

  void add_class_mean(const Quantity& quantity, Slot slot) {
    const std::size_t k = quantity.customer_class.value_or(0);
    const double customers = batches.total(slots.classes[k].sojourn.count);
    rows_.push_back(estimate_ratio(
        batches, quantity, {slot, slots.elapsed, positive_range, std::min(trials, customers)}));
    if (batches.total(slot) == 0 && quantity.metric == Metric::throughput) {
      distrust(rows_.back(), "interval unreliable: no service was completed");
    }
    zero_unless(can_enter(scenario, k), "no customer of this class can enter");
  }

  void add_sojourns(std::size_t k, const DurationSlots& of) {
    add_customer_average({Metric::mean_sojourn, k}, of.sum, of.count, positive_range);
    for (std::size_t i = 0; i < of.cdf_points.size(); ++i) {
      add_customer_average({Metric::sojourn_cdf, k, of.cdf_points[i]}, of.cdf + i, of.count);
    }
    for (const double level : points(scenario.measure.quantiles)) {
      rows_.push_back(quantiles[k].estimate({Metric::sojourn_quantile, k, level}));
      distrust_if_scant(rows_.back(), batches, of.count, std::min(trials, batches.total(of.count)));
    }
  }

  std::vector<Estimate> rows_;
};

}  // namespace

std::vector<Estimate> stationary_rows(const StationaryData& data) {
  return RowBuilder(data).build();
}

}  // namespace switchq::sim

#include "lanes/lane_recorder.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace switchq::sim {
namespace {

/// The numbers that have a key: one more than those with a slot, for all that are larger.
Word largest_keyed_number(const StationarySlots& slots) { return slots.numbers_up_to + 2; }

std::size_t number_key(Word number, std::size_t k) { return number * LineWord::one_joins + k; }

/// The clock starts at 0 with each busy period.
alignas(64) constexpr RoundArray<double> busy_period_starts = {};

/// For each way in which a customer of each class can leave.
template <class SeriesOf>
std::vector<LaneDurations::Series> departure_series(const LaneRules& rules, SeriesOf series_of) {
  std::vector<LaneDurations::Series> series;
  for (std::size_t k = 0; k < rules.class_count; ++k) {
    series.push_back(series_of(event_served << k, k));
    if ((rules.fatal >> k & 1) != 0) series.push_back(series_of(event_lost << k, k));
  }
  return series;
}

std::vector<LaneDurations::Series> sojourn_series(const LaneRules& rules,
                                                  const StationarySlots& slots) {
  return departure_series(rules, [&](Word bit, std::size_t k) {
    return LaneDurations::Series{bit, &slots.classes[k].sojourn};
  });
}

std::vector<LaneDurations::Series> wait_series(const LaneRules& rules,
                                               const StationarySlots& slots) {
  return departure_series(rules, [&](Word bit, std::size_t k) {
    return LaneDurations::Series{bit, &slots.classes[k].wait, slots.classes[k].waited};
  });
}

/// `PeriodRecorder` says why levels are recorded as differences.
std::vector<LaneDurations::Series> levels_to_take_off(const PeriodSlots& periods) {
  std::vector<LaneDurations::Series> series;
  for (std::size_t k = 1; periods.levels && k + 1 < periods.classes.size(); ++k) {
    series.push_back(
        {.bit = level_after_ended << k, .slots = &periods.classes[k].level, .sign = -1});
  }
  return series;
}

}  // namespace

bool lanes_measure(const StationarySlots& slots) {
  const bool states_lie_in_grid = slots.joint.states.empty() || slots.joint.cells > 1;
  return states_lie_in_grid && slots.joint.pgf_points.empty() && !slots.measures.volume_law &&
         !slots.periods.periods_with_switch;
}

void LaneRecorder::SumsByKey::add(const Word* keys, const double* values, std::size_t size) {
  double* const sums = sums_.data();
  const std::array<double*, copies> copy = {sums, sums + keys_, sums + 2 * keys_, sums + 3 * keys_};
  for (std::size_t at = 0; at < size; at += copies) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < copies; ++i) copy[i][keys[at + i]] += values[at + i];
  }
}

double LaneRecorder::SumsByKey::total(std::size_t key) const {
  double sum = 0;
  for (std::size_t i = 0; i < copies; ++i) sum += sums_[i * keys_ + key];
  return sum;
}

double LaneRecorder::ClassSums::total(std::size_t k) const {
  return std::accumulate(rows + k * lane_count, rows + (k + 1) * lane_count, 0.0);
}

LaneRecorder::LaneRecorder(const LaneRules& rules, const StationarySlots& slots, Tally& tally,
                           InstructionSet instructions)
    : rules_(rules),
      slots_(slots),
      tally_(tally),
      passes_(log_kernels(instructions)),
      busy_periods_({{event_emptied, &slots.periods.system}}, passes_, tally),
      sojourns_(sojourn_series(rules, slots), passes_, tally),
      levels_taken_off_(levels_to_take_off(slots.periods), passes_, tally),
      time_with_at_least_(slots.measures.numbers ? number_key(largest_keyed_number(slots) + 1, 0)
                                                 : 0),
      time_in_cell_(slots.joint.cells) {
  for (const JointSlots::Axis& axis : slots.joint.axes) {
    axes_.push_back({axis.stride, axis.largest_number + 1});
  }
  if (slots.measures.waits) {
    waits_.emplace(period_of_customer, LaneDurations(wait_series(rules, slots), passes_, tally));
  }
  using Of = PeriodSlots::OfClass;
  const Word classes = (Word{1} << rules.class_count) - 1;
  // The last level is the system.
  if (slots.periods.levels) add_periods(period_of_level, classes >> 1, &Of::level);
  if (!slots.periods.cycles) return;
  add_periods(period_of_class, classes, &Of::class_period);
  add_periods(period_switch_cycle, rules.switched_to, &Of::switch_cycle);
  add_periods(period_service_cycle, classes, &Of::service_cycle);
}

void LaneRecorder::add_periods(LanePeriod kind, Word classes,
                               DurationSlots PeriodSlots::OfClass::*slots) {
  std::vector<LaneDurations::Series> series;
  for (std::size_t k = 0; k < rules_.class_count; ++k) {
    if ((classes >> k & 1) != 0) series.push_back({kind << k, &(slots_.periods.classes[k].*slots)});
  }
  if (!series.empty())
    periods_.emplace_back(kind, LaneDurations(std::move(series), passes_, tally_));
}

std::uint64_t LaneRecorder::busy_periods() const {
  return static_cast<std::uint64_t>(tally_[slots_.periods.system.count]) + busy_periods_.pending(0);
}

bool LaneRecorder::follows_customers() const {
  const Measures& measures = slots_.measures;
  // Where the numbers' squares are measured, the checks of the losses read those of the sojourns
  // too.
  return measures.sojourns || measures.number_squares || measures.waits ||
         (measures.volume_time && rules_.has_volumes);
}

void LaneRecorder::record(const StepLog& log) {
  record_times(log);
  record_numbers(log);
  if (follows_customers()) sojourns_.add(log.event, log.time, log.arrived, log.size);
  if (rules_.has_volumes) record_volumes(log);
  record_periods(log);
}

void LaneRecorder::add(ClassSums& sums, const Word* sets, Word bits, const double* values,
                       std::size_t size) const {
  passes_.add_by_class(sets, bits, values, size, rules_.class_count, sums.rows);
}

void LaneRecorder::record_times(const StepLog& log) {
  if (slots_.measures.time_serving) add(time_serving_, log.server, 1, log.span, log.size);
  if (rules_.switched_to != 0) {
    add(time_switching_, log.server, Word{1} << field_width, log.span, log.size);
  }
  busy_periods_.add(log.event, log.time, busy_period_starts, log.size);
}

// The time with at least n present is the sum of the times at which the number falls below n, less
// the sum of those at which it reaches n. So no event needs the time of the one before.
void LaneRecorder::record_numbers(const StepLog& log) {
  const Measures& measures = slots_.measures;
  if (measures.joint) {
    passes_.joint_cells(log, axes_.data(), axes_.size(), cells_, keys_);
    time_in_cell_.add(keys_, log.span, log.size);
  }
  passes_.net_times(log, values_);
  passes_.add_by_event(log, values_, rules_.class_count, customer_time_.rows, counts_);
  if (measures.numbers) {
    passes_.number_keys(log, largest_keyed_number(slots_), keys_);
    time_with_at_least_.add(keys_, values_, log.size);
  }
  if (!measures.number_squares) return;
  passes_.weigh_by_number(log, values_, values_);
  add(customer_time_squares_, log.event, event_admitted | event_served | event_lost, values_,
      log.size);
}

void LaneRecorder::record_volumes(const StepLog& log) {
  if (slots_.measures.volume_time) {
    passes_.volume_times(log, values_);
    passes_.add_by_class(log.event, departures, values_, log.size, 1, volume_time_.rows);
  }
  if (!slots_.measures.volume_flows) return;
  add(offered_volume_, log.event, event_admitted | event_refused, log.volume, log.size);
  add(lost_volume_, log.event, event_refused | event_lost, log.volume, log.size);
}

void LaneRecorder::record_periods(const StepLog& log) {
  if (periods_.empty() && !waits_) return;
  passes_.follow_periods(log, period_log_);
  const auto find_starts = [&](Periods& of) {
    passes_.find_starts(log, period_log_, of.kind, rules_.class_count, of.starts, values_);
  };
  for (Periods& of : periods_) {
    find_starts(of);
    of.lengths.add(period_log_.ended, log.time, values_, log.size);
    if (of.kind != period_of_level) continue;
    levels_taken_off_.add(period_log_.ended, log.time, values_, log.size);
  }
  if (!waits_) return;
  // Unless customers can be lost, each leaves as its service cycle ends. Those were found last.
  if (!slots_.periods.cycles || rules_.fatal != 0) find_starts(*waits_);
  waits_->lengths.add(log.event, values_, log.arrived, log.size);
}

void LaneRecorder::finish(const LaneState& state) {
  busy_periods_.flush();
  sojourns_.flush();
  levels_taken_off_.flush();
  if (waits_) waits_->lengths.flush();
  for (Periods& of : periods_) of.lengths.flush();
  const DurationSlots& busy = slots_.periods.system;
  tally_[periods_spent] = tally_[busy.count];
  tally_[slots_.elapsed] = std::accumulate(state.elapsed, state.elapsed + lane_count, 0.0);
  tally_[slots_.volume_time] = volume_time_.total(0);
  tally_[slots_.time_idle] = std::max(0.0, tally_[slots_.elapsed] - tally_[busy.sum]);
  for (std::size_t k = 0; k < rules_.class_count; ++k) {
    const StationarySlots::OfClass& of = slots_.classes[k];
    const double admitted = counts_[4 * k];
    const double refused = counts_[4 * k + 1];
    const double served = counts_[4 * k + 2];
    const double lost = counts_[4 * k + 3];
    tally_[arrivals_spent] += admitted + refused;
    tally_[of.flows.arrived] = admitted + refused;
    tally_[of.flows.refused] = refused;
    tally_[of.flows.lost] = lost;
    tally_[of.served] = served;
    tally_[of.flows.offered_volume] = offered_volume_.total(k);
    tally_[of.flows.lost_volume] = lost_volume_.total(k);
    tally_[of.time_serving] = time_serving_.total(k);
    tally_[of.time_switching] = time_switching_.total(k);
    tally_[of.customer_time_squares] = std::max(0.0, customer_time_squares_.total(k));
    tally_[of.customer_time] = std::max(0.0, customer_time_.total(k));
    if (follows_customers()) continue;
    // Nobody is present at either end of the block.
    tally_[of.sojourn.count] = admitted;
    tally_[of.sojourn.sum] = tally_[of.customer_time];
  }
  if (slots_.measures.numbers) write_numbers();
  if (slots_.measures.joint) write_joint_states();
}

void LaneRecorder::write_numbers() {
  for (std::size_t k = 0; k < rules_.class_count; ++k) {
    double with_more = 0;
    for (Word n = slots_.numbers_up_to + 1; n > 0; --n) {
      const double with_at_least = time_with_at_least_.total(number_key(n, k));
      tally_[slots_.classes[k].time_with + n] = std::max(0.0, with_at_least - with_more);
      with_more = with_at_least;
    }
  }
}

void LaneRecorder::write_joint_states() {
  const JointSlots& joint = slots_.joint;
  for (std::size_t i = 0; i < joint.states.size(); ++i) {
    Word cell = 0;
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      cell += axes_[k].stride * static_cast<Word>(joint.states[i][k]);
    }
    tally_[joint.time_in_state + i] = time_in_cell_.total(cell);
  }
}

}  // namespace switchq::sim

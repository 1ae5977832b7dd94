#include "measure/period_recorder.hpp"

#include "system_traits.hpp"

namespace switchq::sim {

PeriodSlots::PeriodSlots(Slots& slots, const Scenario& scenario)
    : system(slots, points(scenario.measure.lst_points), points(scenario.measure.times)) {
  if (!has_one_server(scenario) || !is_preemptive(scenario)) return;
  const auto transform_only = [&] { return DurationSlots(slots, system.lst_points, {}); };
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    classes.push_back({transform_only(), transform_only(), transform_only(), transform_only()});
  }
}

const DurationSlots& PeriodSlots::of(const Kind& kind) const {
  const OfClass& slots = classes[kind.customer_class];
  switch (kind.metric) {
    case Metric::service_cycle_lst:
      return slots.service_cycle;
    case Metric::switch_cycle_lst:
      return slots.switch_cycle;
    case Metric::class_period_lst:
      return slots.class_period;
    default:
      return kind.customer_class + 1 == classes.size() ? system : slots.level;
  }
}

void PeriodSlots::add_up_levels(Tally& tally) const {
  for (std::size_t k = 1; k + 1 < classes.size(); ++k) {
    const DurationSlots& level = classes[k].level;
    for (std::size_t i = 0; i < level.end - level.count; ++i) {
      tally[level.count + i] += tally[classes[k - 1].level.count + i];
    }
  }
}

PeriodRecorder::PeriodRecorder(const PeriodSlots& slots, std::size_t class_count, Tally& tally)
    : measured_classes_(slots.classes.size()), starts_(class_count + 1), series_(class_count + 1) {
  system_.attach(slots.system, tally);
  for (std::size_t k = 0; k < measured_classes_; ++k) {
    const PeriodSlots::OfClass& of = slots.classes[k];
    series_[k].service_cycle.attach(of.service_cycle, tally);
    series_[k].switch_cycle.attach(of.switch_cycle, tally);
    series_[k].class_period.attach(of.class_period, tally);
    if (k + 1 == measured_classes_) break;
    series_[k].level.attach(of.level, tally);
    series_[k].level_taken_off.attach(of.level, tally, -1);
  }
}

void PeriodRecorder::flush() {
  system_.flush();
  for (Series& of : series_) {
    for (DurationSeries* series :
         {&of.service_cycle, &of.switch_cycle, &of.class_period, &of.level, &of.level_taken_off}) {
      series->flush();
    }
  }
}

void PeriodRecorder::for_each_open(
    const std::function<void(const PeriodSlots::Kind&, double)>& visit) const {
  double level_start = never;
  for (std::size_t k = 0; k < measured_classes_; ++k) {
    const auto visit_if_open = [&](Metric metric, double start) {
      if (start < never) visit({metric, k}, start);
    };
    level_start = std::min(level_start, starts_[k].level);
    visit_if_open(Metric::service_cycle_lst, starts_[k].service_cycle);
    visit_if_open(Metric::switch_cycle_lst, starts_[k].switch_cycle);
    visit_if_open(Metric::class_period_lst, starts_[k].class_period);
    if (k + 1 < measured_classes_) visit_if_open(Metric::busy_period_lst, level_start);
  }
}

double PeriodRecorder::weight_of(double start) const {
  if (start >= ignored_from_) return 0;
  double weight = 1;
  for (auto time = doublings_.rbegin(); time != doublings_.rend() && start < *time; ++time) {
    weight *= 2;
  }
  return weight;
}

void PeriodRecorder::restart() {
  std::ranges::fill(starts_, Starts{});
  doublings_.clear();
  weighted_ = false;
  ignored_from_ = never;
}

void PeriodRecorder::record_with_weight(DurationSeries& series, double start, double now) {
  const double weight = weight_of(start);
  if (weight == 1) {
    series.add(now - start);
  } else if (weight > 0) {
    series.add_weighted(now - start, weight);
  }
}

}  // namespace switchq::sim

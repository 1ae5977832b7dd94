#include "measure/period_recorder.hpp"

namespace switchq::sim {

template <class Weights>
PeriodRecorder<Weights>::PeriodRecorder(const PeriodSlots& slots, std::size_t class_count,
                                        Tally& tally)
    : levels_(slots.levels),
      cycles_(slots.cycles),
      periods_with_switch_(slots.periods_with_switch),
      measured_classes_(slots.classes.size()),
      starts_(class_count + 1),
      series_(class_count + 1) {
  system_.attach(slots.system, tally);
  for (std::size_t k = 0; k < measured_classes_; ++k) {
    const PeriodSlots::OfClass& of = slots.classes[k];
    series_[k].service_cycle.attach(of.service_cycle, tally);
    series_[k].switch_cycle.attach(of.switch_cycle, tally);
    series_[k].class_period.attach(of.class_period, tally);
    if (of.class_period_with_switch) {
      series_[k].class_period_with_switch.attach(*of.class_period_with_switch, tally);
    }
    if (k + 1 == measured_classes_) break;
    series_[k].level.attach(of.level, tally);
    series_[k].level_taken_off.attach(of.level, tally, -1);
  }
}

template <class Weights>
void PeriodRecorder<Weights>::flush() {
  system_.flush();
  for (Series& of : series_) {
    for (DurationSeries* series : {&of.service_cycle, &of.switch_cycle, &of.class_period, &of.level,
                                   &of.level_taken_off, &of.class_period_with_switch}) {
      series->flush();
    }
  }
}

template <class Weights>
void PeriodRecorder<Weights>::for_each_open(
    const std::function<void(const PeriodSlots::Kind&, double)>& visit) const {
  double level_start = never;
  for (std::size_t k = 0; k < measured_classes_; ++k) {
    const auto visit_if_open = [&](Observed period, double start) {
      if (start < never) visit({period, k}, start);
    };
    level_start = std::min(level_start, starts_[k].level);
    visit_if_open(Observed::service_cycle, starts_[k].service_cycle);
    visit_if_open(Observed::switch_cycle, starts_[k].switch_cycle);
    visit_if_open(Observed::class_period, starts_[k].class_period);
    visit_if_open(Observed::class_period_with_switch, starts_[k].class_period_with_switch);
    if (k + 1 < measured_classes_) visit_if_open(Observed::busy_period, level_start);
  }
}

template class PeriodRecorder<EqualWeights>;
template class PeriodRecorder<RouletteWeights>;

}  // namespace switchq::sim

#include "measure/stationary_recorder.hpp"

namespace switchq::sim {

StationaryRecorder::StationaryRecorder(const StationarySlots& slots, Tally& tally)
    : PeriodRecorder(slots.periods, slots.classes.size(), tally),
      slots_(slots),
      tally_(tally),
      overflow_number_(slots.numbers_up_to + 1),
      classes_(slots.classes.size()),
      joint_(slots.joint, tally) {
  for (std::size_t k = 0; k < classes_.size(); ++k) {
    classes_[k].time_with = &tally[slots.classes[k].time_with];
    classes_[k].sojourns.attach(slots.classes[k].sojourn, tally);
  }
}

void StationaryRecorder::write_tally(double now, bool busy) {
  flush();
  joint_.flush(now);
  tally_[slots_.elapsed] = elapsed_ + now;
  tally_[slots_.time_idle] = time_idle_ + (busy ? 0 : now - idle_since_);
  tally_[slots_.volume_time] = volume_time_;
  for (std::size_t k = 0; k < classes_.size(); ++k) {
    OfClass& of = classes_[k];
    const StationarySlots::OfClass& slots = slots_.classes[k];
    of.sojourns.flush();
    tally_[slots.flows.arrived] = static_cast<double>(of.admitted + of.refused);
    tally_[slots.flows.refused] = static_cast<double>(of.refused);
    tally_[slots.flows.lost] = static_cast<double>(of.lost);
    tally_[slots.served] = static_cast<double>(of.served);
    tally_[slots.time_switching] = of.time_switching;
    tally_[slots.time_serving] = of.time_serving;
    tally_[slots.customer_time] = of.customer_time;
  }
}

}  // namespace switchq::sim

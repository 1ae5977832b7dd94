#include "measure/stationary_recorder.hpp"

namespace switchq::sim {

StationaryRecorder::StationaryRecorder(const StationarySlots& slots, Tally& tally)
    : PeriodRecorder(slots.periods, slots.classes.size(), tally),
      slots_(slots),
      tally_(tally),
      measures_(slots.measures),
      overflow_number_(slots.numbers_up_to + 1),
      classes_(slots.classes.size()),
      joint_(slots.joint, tally),
      volumes_(slots.volumes, tally) {
  for (std::size_t k = 0; k < classes_.size(); ++k) {
    classes_[k].time_with = &tally[slots.classes[k].time_with];
    classes_[k].sojourns.attach(slots.classes[k].sojourn, tally);
    classes_[k].waits.attach(slots.classes[k].wait, tally);
  }
}

void StationaryRecorder::pushed_out(std::size_t k, const Customer& customer, double now,
                                    std::int64_t present) {
  PeriodRecorder::pushed_out(k, customer, now, present);
  ++classes_[k].pushed_out;
  leave_while_waiting(k, customer, now, present);
}

void StationaryRecorder::abandoned(std::size_t k, const Customer& customer, double now,
                                   std::int64_t present) {
  PeriodRecorder::abandoned(k, customer, now, present);
  ++classes_[k].abandoned;
  leave_while_waiting(k, customer, now, present);
}

void StationaryRecorder::leave_while_waiting(std::size_t k, const Customer& customer, double now,
                                             std::int64_t present) {
  classes_[k].lost_volume += customer.volume;
  leave(k, customer, now, present);
  if (!measures_.waits) return;
  classes_[k].waits.add(now - customer.arrived);
  ++classes_[k].waited;
}

void StationaryRecorder::write_tally(double now, bool busy) {
  flush();
  joint_.flush(now);
  volumes_.flush(now);
  tally_[slots_.elapsed] = elapsed_ + now;
  tally_[slots_.time_idle] = time_idle_ + (busy ? 0 : now - idle_since_);
  tally_[slots_.volume_time] = volume_time_;
  for (std::size_t k = 0; k < classes_.size(); ++k) {
    OfClass& of = classes_[k];
    const StationarySlots::OfClass& slots = slots_.classes[k];
    of.sojourns.flush();
    of.waits.flush();
    tally_[slots.flows.arrived] = static_cast<double>(of.admitted + of.refused);
    tally_[slots.flows.refused] = static_cast<double>(of.refused);
    tally_[slots.flows.lost] = static_cast<double>(of.lost);
    tally_[slots.flows.pushed_out] = static_cast<double>(of.pushed_out);
    tally_[slots.flows.abandoned] = static_cast<double>(of.abandoned);
    tally_[slots.served] = static_cast<double>(of.served);
    tally_[slots.waited] = static_cast<double>(of.waited);
    tally_[slots.time_switching] = of.time_switching;
    tally_[slots.customer_time] = of.customer_time;
    tally_[slots.customer_time_squares] = of.customer_time_squares;
    if (measures_.time_serving) tally_[slots.time_serving] = of.time_serving;
    if (measures_.volume_flows) {
      tally_[slots.flows.offered_volume] = of.offered_volume;
      tally_[slots.flows.lost_volume] = of.lost_volume;
    }
  }
}

}  // namespace switchq::sim

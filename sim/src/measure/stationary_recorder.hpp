// Measures everything that has a long-run average and is asked for.
#pragma once

#include <vector>

#include "measure/joint_recorder.hpp"
#include "measure/period_recorder.hpp"
#include "measure/stationary_slots.hpp"
#include "measure/volume_recorder.hpp"

namespace switchq::sim {

/// An event touches the statistics of its own class alone. Time averages and averages over
/// customers are measured apart, so nothing assumes that arrivals see time averages.
class StationaryRecorder : public PeriodRecorder<EqualWeights> {
 public:
  /// `tally` has at least `slots.slots.size()` zeros.
  StationaryRecorder(const StationarySlots& slots, Tally& tally);

  void busy_period_started(double old_time) {
    elapsed_ += old_time;
    time_idle_ += old_time - idle_since_;
    joint_.reset_clock(old_time);
    if (measures_.volume_law) volumes_.reset_clock(old_time);
  }

  void busy_period_ended(double now) {
    PeriodRecorder::busy_period_ended(now);
    idle_since_ = now;
  }

  void admitted(std::size_t k, const Customer& customer, std::int64_t present) {
    PeriodRecorder::admitted(k, customer, present);
    ++classes_[k].admitted;
    account_for(classes_[k], present - 1, customer.arrived);
    joint_.changed(k, 1, present, customer.arrived);
    if (measures_.volume_flows) classes_[k].offered_volume += customer.volume;
    if (measures_.volume_law) volumes_.changed(1, customer.volume, customer.arrived);
  }

  void refused(std::size_t k, const Customer& customer) {
    ++classes_[k].refused;
    classes_[k].offered_volume += customer.volume;
    classes_[k].lost_volume += customer.volume;
  }

  void service_started(std::size_t k, const Customer& customer, double now, double work,
                       Attempt attempt, std::int64_t present) {
    PeriodRecorder::service_started(k, customer, now, work, attempt, present);
    if (!measures_.waits || attempt != Attempt::first) return;
    classes_[k].waits.add(now - customer.arrived);
    classes_[k].waited += now > customer.arrived ? 1 : 0;
  }

  void served(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    ++classes_[k].served;
    leave(k, customer, now, present);
  }

  void lost(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    ++classes_[k].lost;
    classes_[k].lost_volume += customer.volume;
    leave(k, customer, now, present);
  }

  void pushed_out(std::size_t k, const Customer& customer, double now, std::int64_t present);
  void abandoned(std::size_t k, const Customer& customer, double now, std::int64_t present);

  void time_switching(std::size_t k, double duration) { classes_[k].time_switching += duration; }
  void time_switching_ahead(double duration) { time_idle_ -= duration; }
  void time_serving(std::size_t k, double duration) { classes_[k].time_serving += duration; }

  /// Brings the tally up to the engine's time, but for `StationarySlots::derive`.
  template <class Engine>
  void catch_up_with(Engine& engine) {
    engine.report_time(*this);
    for (std::size_t k = 0; k < classes_.size(); ++k) {
      account_for(classes_[k], engine.entrance().present(k), engine.now());
    }
    write_tally(engine.now(), engine.busy());
  }

 private:
  struct alignas(256) OfClass {
    double changed_at = 0;
    double customer_time = 0;
    double customer_time_squares = 0;
    double time_serving = 0;
    double time_switching = 0;
    double* time_with = nullptr;
    std::uint64_t admitted = 0;
    std::uint64_t served = 0;
    std::uint64_t waited = 0;
    DurationSeries sojourns;
    DurationSeries waits;
    std::uint64_t refused = 0;
    std::uint64_t lost = 0;
    std::uint64_t pushed_out = 0;
    std::uint64_t abandoned = 0;
    double offered_volume = 0;
    double lost_volume = 0;
  };

  /// The clock may have been set back while the class was absent. The time with none present is
  /// therefore wrong here, and `StationarySlots::derive` replaces it.
  void account_for(OfClass& of, std::int64_t present_so_far, double now) const {
    const double duration = now - of.changed_at;
    const auto number = static_cast<double>(present_so_far);
    of.changed_at = now;
    of.customer_time += number * duration;
    if (measures_.number_squares) of.customer_time_squares += number * number * duration;
    if (measures_.numbers) of.time_with[std::min(present_so_far, overflow_number_)] += duration;
  }

  void leave(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    account_for(classes_[k], present + 1, now);
    joint_.changed(k, -1, present, now);
    classes_[k].sojourns.add(now - customer.arrived);
    if (measures_.volume_time) volume_time_ += customer.volume * (now - customer.arrived);
    if (measures_.volume_law) volumes_.changed(-1, customer.volume, now);
  }

  void leave_while_waiting(std::size_t k, const Customer& customer, double now,
                           std::int64_t present);
  void write_tally(double now, bool busy);

  const StationarySlots& slots_;
  Tally& tally_;
  Measures measures_;
  std::int64_t overflow_number_;
  std::vector<OfClass> classes_;
  JointRecorder joint_;
  VolumeRecorder volumes_;
  /// Up to the start of the latest busy period.
  double elapsed_ = 0;
  double time_idle_ = 0;
  double idle_since_ = 0;
  double volume_time_ = 0;
};

}  // namespace switchq::sim

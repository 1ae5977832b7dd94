// Measures everything that has a long-run average.
#pragma once

#include <vector>

#include "measure/joint_recorder.hpp"
#include "measure/period_recorder.hpp"
#include "measure/stationary_slots.hpp"

namespace switchq::sim {

/// An event touches the statistics of its own class alone.
class StationaryRecorder : public PeriodRecorder<EqualWeights> {
 public:
  /// `tally` has at least `slots.slots.size()` zeros.
  StationaryRecorder(const StationarySlots& slots, Tally& tally);

  void busy_period_started(double old_time) {
    elapsed_ += old_time;
    time_idle_ += old_time - idle_since_;
    joint_.reset_clock(old_time);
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
  }

  void refused(std::size_t k, const Customer& /*customer*/) { ++classes_[k].refused; }

  void served(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    ++classes_[k].served;
    leave(k, customer, now, present);
  }

  void lost(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    ++classes_[k].lost;
    leave(k, customer, now, present);
  }

  void time_switching(std::size_t k, double duration) { classes_[k].time_switching += duration; }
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
  struct alignas(128) OfClass {
    double changed_at = 0;
    double customer_time = 0;
    double time_serving = 0;
    double time_switching = 0;
    double* time_with = nullptr;
    std::uint64_t admitted = 0;
    std::uint64_t served = 0;
    std::uint64_t refused = 0;
    std::uint64_t lost = 0;
    DurationSeries sojourns;
  };

  /// The clock may have been set back while the class was absent, so the time with none present is
  /// worthless here; it is derived from the rest.
  void account_for(OfClass& of, std::int64_t present_so_far, double now) const {
    const double duration = now - of.changed_at;
    of.changed_at = now;
    of.customer_time += static_cast<double>(present_so_far) * duration;
    of.time_with[std::min(present_so_far, overflow_number_)] += duration;
  }

  void leave(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    account_for(classes_[k], present + 1, now);
    joint_.changed(k, -1, present, now);
    volume_time_ += customer.volume * (now - customer.arrived);
    classes_[k].sojourns.add(now - customer.arrived);
  }

  void write_tally(double now, bool busy);

  const StationarySlots& slots_;
  Tally& tally_;
  std::int64_t overflow_number_;
  std::vector<OfClass> classes_;
  JointRecorder joint_;
  /// Up to the start of the latest busy period.
  double elapsed_ = 0;
  double time_idle_ = 0;
  double idle_since_ = 0;
  double volume_time_ = 0;
};

}  // namespace switchq::sim

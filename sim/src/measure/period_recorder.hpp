// Measures busy periods, and the cycles and periods of each class (docs/model.md, "Periods").
#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include "engine/model.hpp"
#include "engine/observer.hpp"
#include "measure/period_slots.hpp"
#include "measure/period_weights.hpp"

namespace switchq::sim {

/// When a class is cleared, the busy periods of all levels from it down to the next class in need
/// end, and they all have the same length. That length is added to the first of these levels and
/// subtracted from the level after the last. `PeriodSlots::add_up_levels` later takes running sums,
/// so the work for an event does not grow with the number of classes.
template <class Weights>
class PeriodRecorder : public Observer {
 public:
  PeriodRecorder(const PeriodSlots& slots, std::size_t class_count, Tally& tally);

  void busy_period_ended(double now) {
    ++busy_periods_;
    weights_.record(system_, 0, now);
  }

  void admitted(std::size_t k, const Customer& customer, std::int64_t present) {
    if (levels_) starts_[k].level = std::min(starts_[k].level, customer.arrived);
    if (periods_with_switch_) starts_[k].waiting = present;
  }

  void pushed_out(std::size_t k, const Customer& /*customer*/, double /*now*/,
                  std::int64_t present) {
    starts_[k].waiting = present;
  }

  void abandoned(std::size_t k, const Customer& /*customer*/, double /*now*/,
                 std::int64_t present) {
    starts_[k].waiting = present;
  }

  void switch_started(std::size_t k, double now, double /*work*/, Attempt attempt) {
    if (!cycles_ || attempt != Attempt::first) return;
    Starts& starts = starts_[k];
    starts.switch_cycle = now;
    if (periods_with_switch_ && starts.waiting == 1 && starts.service_cycle == never) {
      starts.class_period_with_switch = now;
    }
  }

  void switch_ended(std::size_t k, double now) {
    if (cycles_) close(series_[k].switch_cycle, starts_[k].switch_cycle, now);
  }

  /// The class has become empty. Only the switch cycles that end are measured.
  void switch_dropped(std::size_t k, double now) {
    starts_[k].switch_cycle = never;
    close(series_[k].class_period_with_switch, starts_[k].class_period_with_switch, now);
  }

  void service_started(std::size_t k, const Customer& /*customer*/, double now, double /*work*/,
                       Attempt attempt, std::int64_t present) {
    if (!cycles_ || attempt != Attempt::first) return;
    // A class period opens only with one customer present. A branch on that would be mispredicted
    // too often, so any other number gives the start `never`.
    static constexpr double delay[] = {never, 0};
    starts_[k].service_cycle = now;
    starts_[k].class_period = std::min(starts_[k].class_period, now + delay[present == 1 ? 1 : 0]);
  }

  void service_cycle_ended(std::size_t k, double now) {
    if (cycles_) close(series_[k].service_cycle, starts_[k].service_cycle, now);
  }

  void class_cleared(std::size_t k, std::size_t next, double now) {
    if (cycles_) close(series_[k].class_period, starts_[k].class_period, now);
    if (periods_with_switch_) {
      close(series_[k].class_period_with_switch, starts_[k].class_period_with_switch, now);
    }
    if (!levels_) return;
    const double start = std::exchange(starts_[k].level, never);
    // The next level's busy period includes this one, so it began no later.
    starts_[next].level = std::min(start, double{starts_[next].level});
    weights_.record(series_[k].level, start, now);
    weights_.record(series_[next].level_taken_off, start, now);
  }

  [[nodiscard]] std::uint64_t busy_periods() const { return busy_periods_; }

  /// Brings the tally up to date, but for `PeriodSlots::add_up_levels`.
  void flush();

  /// Visits each period that is open now, with its start, but for the system's busy period.
  void for_each_open(const std::function<void(const PeriodSlots::Kind&, double)>& visit) const;

  Weights& weights() { return weights_; }
  [[nodiscard]] const Weights& weights() const { return weights_; }

  /// Forgets the open periods and the weights, for a new system.
  void restart() {
    std::ranges::fill(starts_, Starts{});
    weights_.clear();
  }

 private:
  /// `never` while no such period is open.
  struct alignas(64) Starts {
    double service_cycle = never;
    double switch_cycle = never;
    double class_period = never;
    double class_period_with_switch = never;
    /// The level's period began at the earliest of these, over this class and the higher ones.
    double level = never;
    /// The number present, right until the first of them is served.
    std::int64_t waiting = 0;
  };

  struct alignas(256) Series {
    DurationSeries service_cycle;
    DurationSeries switch_cycle;
    DurationSeries class_period;
    DurationSeries level;
    DurationSeries level_taken_off;
    DurationSeries class_period_with_switch;
  };

  void close(DurationSeries& series, double& start, double now) {
    if (start == never) return;
    weights_.record(series, start, now);
    start = never;
  }

  bool levels_;
  bool cycles_;
  bool periods_with_switch_;
  std::size_t measured_classes_;
  // Both have a spare entry for "no class".
  std::vector<Starts> starts_;
  std::vector<Series> series_;
  std::uint64_t busy_periods_ = 0;
  Weights weights_;
  DurationSeries system_;
};

}  // namespace switchq::sim

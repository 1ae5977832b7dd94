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

/// The work for an event does not grow with the number of classes. The levels that end together,
/// from the cleared class down to the next one in need, also began together, so their duration is
/// entered once for the first of them and taken off again for the level after the last.
template <class Weights>
class PeriodRecorder : public Observer {
 public:
  PeriodRecorder(const PeriodSlots& slots, std::size_t class_count, Tally& tally);

  void busy_period_ended(double now) {
    ++busy_periods_;
    weights_.record(system_, 0, now);
  }

  void admitted(std::size_t k, const Customer& customer, std::int64_t /*present*/) {
    starts_[k].level = std::min(starts_[k].level, customer.arrived);
  }

  void switch_started(std::size_t k, double now, double /*work*/, Attempt /*attempt*/) {
    starts_[k].switch_cycle = std::min(starts_[k].switch_cycle, now);
  }

  void switch_ended(std::size_t k, double now) {
    close(series_[k].switch_cycle, starts_[k].switch_cycle, now);
  }

  void service_started(std::size_t k, const Customer& /*customer*/, double now, double /*work*/,
                       Attempt attempt, std::int64_t present) {
    if (attempt != Attempt::first) return;
    // A table, because a branch on the number present is mispredicted too often.
    static constexpr double delay[] = {never, 0};
    starts_[k].service_cycle = now;
    starts_[k].class_period = std::min(starts_[k].class_period, now + delay[present == 1 ? 1 : 0]);
  }

  void service_cycle_ended(std::size_t k, double now) {
    close(series_[k].service_cycle, starts_[k].service_cycle, now);
  }

  void class_cleared(std::size_t k, std::size_t next, double now) {
    const double start = std::exchange(starts_[k].level, never);
    // The next level began earlier or, if it began within this one, when this one did.
    starts_[next].level = std::min(start, double{starts_[next].level});
    close(series_[k].class_period, starts_[k].class_period, now);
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
  struct Starts {
    double service_cycle = never;
    double switch_cycle = never;
    double class_period = never;
    /// The level's period began at the earliest of these, over this class and the higher ones.
    double level = never;
  };

  struct alignas(128) Series {
    DurationSeries service_cycle;
    DurationSeries switch_cycle;
    DurationSeries class_period;
    DurationSeries level;
    DurationSeries level_taken_off;
  };

  void close(DurationSeries& series, double& start, double now) {
    weights_.record(series, start, now);
    start = never;
  }

  std::size_t measured_classes_;
  // Both have a spare entry for "no class".
  std::vector<Starts> starts_;
  std::vector<Series> series_;
  std::uint64_t busy_periods_ = 0;
  Weights weights_;
  DurationSeries system_;
};

}  // namespace switchq::sim

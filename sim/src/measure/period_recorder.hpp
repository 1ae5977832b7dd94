// Measures busy periods, and the cycles and periods of each class (docs/model.md, "Periods").
#pragma once

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

#include <switchq/scenario.hpp>

#include "engine/model.hpp"
#include "engine/observer.hpp"
#include "measure/duration_series.hpp"

namespace switchq::sim {

struct PeriodSlots {
  PeriodSlots(Slots& slots, const Scenario& scenario);

  struct OfClass {
    DurationSlots service_cycle;
    DurationSlots switch_cycle;
    DurationSlots class_period;
    /// Unused for the last class, whose level is the system.
    DurationSlots level;
  };

  /// One kind of period, named by any metric about it.
  struct Kind {
    Metric metric = Metric::busy_period_lst;
    std::size_t customer_class = 0;
  };

  [[nodiscard]] const DurationSlots& of(const Kind& kind) const;

  /// Turns what a recorder left in the slots of the levels into their totals.
  void add_up_levels(Tally& tally) const;

  DurationSlots system;
  /// Empty unless one server serves under a preemptive rule.
  std::vector<OfClass> classes;
};

/// The work for an event does not grow with the number of classes. The levels that end together,
/// from the cleared class down to the next one in need, also began together, so their duration is
/// entered once for the first of them and taken off again for the level after the last.
class PeriodRecorder : public Observer {
 public:
  PeriodRecorder(const PeriodSlots& slots, std::size_t class_count, Tally& tally);

  void busy_period_ended(double now) {
    ++busy_periods_;
    record(system_, 0, now);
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
    record(series_[k].level, start, now);
    record(series_[next].level_taken_off, start, now);
  }

  [[nodiscard]] std::uint64_t busy_periods() const { return busy_periods_; }

  /// Brings the tally up to date, but for `PeriodSlots::add_up_levels`.
  void flush();

  /// Visits each period that is open now, with its start, but for the system's busy period.
  void for_each_open(const std::function<void(const PeriodSlots::Kind&, double)>& visit) const;

  // For Russian roulette.

  /// Doubles the weight of every period that began before `time`.
  void double_weights(double time) {
    doublings_.push_back(time);
    weighted_ = true;
  }
  /// Gives no weight to the periods that begin at `time` or later. Follows a doubling.
  void ignore_starts_from(double time) { ignored_from_ = time; }
  [[nodiscard]] double weight_of(double start) const;
  /// Forgets the open periods and the weights, for a new system.
  void restart();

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
    record(series, start, now);
    start = never;
  }

  void record(DurationSeries& series, double start, double now) {
    if (!weighted_) [[likely]] {
      series.add(now - start);
    } else {
      record_with_weight(series, start, now);
    }
  }

  [[gnu::cold]] void record_with_weight(DurationSeries& series, double start, double now);

  std::size_t measured_classes_;
  // Both have a spare entry for "no class".
  std::vector<Starts> starts_;
  std::vector<Series> series_;
  std::uint64_t busy_periods_ = 0;
  std::vector<double> doublings_;
  bool weighted_ = false;
  double ignored_from_ = never;
  DurationSeries system_;
};

}  // namespace switchq::sim

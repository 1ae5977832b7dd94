// Measures from the logs of the lanes what `StationaryRecorder` measures from the scalar engine.
#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "lanes/lane_durations.hpp"
#include "lanes/log_kernels.hpp"
#include "measure/stationary_slots.hpp"

namespace switchq::sim {

/// Whether a `LaneRecorder` can fill all the slots that are asked for.
bool lanes_measure(const StationarySlots& slots);

/// Each metric is a pass of its own over the log, so one that is not asked for costs nothing.
class LaneRecorder {
 public:
  /// `tally` has `slots.slots.size()` zeros.
  LaneRecorder(const LaneRules& rules, const StationarySlots& slots, Tally& tally,
               InstructionSet instructions);

  /// Whether the logs must tell when each customer who leaves had come.
  [[nodiscard]] bool follows_customers() const;

  /// Takes every round in turn.
  void record(const StepLog& log);

  [[nodiscard]] std::uint64_t busy_periods() const;

  /// Completes the tally, but for `StationarySlots::derive`. Every lane must be empty.
  void finish(const LaneState& state);

 private:
  /// Sums by a small whole number. Neighbouring lanes add to different copies of the table, so that
  /// an addition seldom waits for the one before.
  class SumsByKey {
   public:
    explicit SumsByKey(std::size_t keys) : keys_(keys), sums_(copies * keys) {}
    void add(const Word* keys, const double* values, std::size_t size);
    [[nodiscard]] double total(std::size_t key) const;

   private:
    static constexpr std::size_t copies = 4;
    std::size_t keys_;
    std::vector<double> sums_;
  };

  /// A row of lanes for each class.
  struct alignas(64) ClassSums {
    double rows[field_width * lane_count] = {};

    [[nodiscard]] double total(std::size_t k) const;
  };

  /// One kind of period.
  struct Periods {
    Periods(LanePeriod of, LaneDurations durations) : kind(of), lengths(std::move(durations)) {}

    LanePeriod kind;
    LaneDurations lengths;
    /// As `LogKernels::find_starts` keeps them.
    alignas(64) double starts[field_width * lane_count] = {};
  };

  /// Of the classes in `classes`.
  void add_periods(LanePeriod kind, Word classes, DurationSlots PeriodSlots::OfClass::*slots);

  void add(ClassSums& sums, const Word* sets, Word bits, const double* values,
           std::size_t size) const;
  void record_times(const StepLog& log);
  void record_volumes(const StepLog& log);
  void record_numbers(const StepLog& log);
  void record_periods(const StepLog& log);
  void write_numbers();
  void write_joint_states();

  const LaneRules& rules_;
  const StationarySlots& slots_;
  Tally& tally_;
  const LogKernels& passes_;

  LaneDurations busy_periods_;
  LaneDurations sojourns_;
  LaneDurations levels_taken_off_;
  std::optional<Periods> waits_;
  std::vector<Periods> periods_;
  /// For each class: admitted, refused, served and lost.
  double counts_[4 * field_width] = {};
  ClassSums time_serving_, time_switching_, customer_time_, customer_time_squares_;
  ClassSums offered_volume_, lost_volume_;
  /// Uses only its first row.
  ClassSums volume_time_;
  /// By the keys of `LogKernels::number_keys`, the time with at least that number present.
  SumsByKey time_with_at_least_;
  SumsByKey time_in_cell_;
  std::vector<GridAxis> axes_;
  Word cells_[lane_count] = {};

  // What one pass leaves for another.
  alignas(64) RoundArray<double> values_;
  RoundArray<Word> keys_;
  PeriodLog period_log_;
};

}  // namespace switchq::sim

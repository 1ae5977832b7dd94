// Passes over the log of a round, from which a recorder picks those that its metrics need.
//
// Every array has an entry for each of the log's, unless it is said to have one for each lane.
#pragma once

#include <cstddef>

#include "lanes/step.hpp"

namespace switchq::sim {

/// The kinds of period of class 0. Shift left by k for class k.
enum LanePeriod : Word {
  period_service_cycle = 1,
  period_switch_cycle = period_service_cycle << field_width,
  period_of_class = period_switch_cycle << field_width,
  period_of_level = period_of_class << field_width,
  /// From the first start of a customer's service until it leaves.
  period_of_customer = period_of_level << field_width,
};

/// Neighbouring levels end together. `PeriodLog::ended` has only the first of them, and marks
/// the one after the last with this.
inline constexpr Word level_after_ended = period_of_level << field_width;

/// Which periods each event ends, and which were open before it and stay so.
struct alignas(64) PeriodLog {
  RoundArray<Word> ended;
  RoundArray<Word> continuing;

  // For each lane, after the round.
  Word open[lane_count] = {};
  /// The classes whose service cycle outlasts its lost customer.
  Word owed[lane_count] = {};
  /// The classes with more than one customer.
  Word crowded[lane_count] = {};
};

/// A class's axis in the grid of joint states.
struct GridAxis {
  Word stride = 0;
  /// All larger numbers share its cell.
  Word last_number = 0;
};

inline constexpr int sorted_at_once = 7;

struct LogKernels {
  /// Adds each value to the total of every class k whose `bits` << k meet the value's set. `totals`
  /// has a row of lanes for each class.
  void (*add_by_class)(const Word* sets, Word bits, const double* values, std::size_t size,
                       std::size_t class_count, double* totals);
  /// The same for events, which it also counts: for each class the admitted, refused, served and
  /// lost.
  void (*add_by_event)(const StepLog& log, const double* values, std::size_t class_count,
                       double* totals, double* counts);
  /// Appends `later` − `earlier` wherever the set meets the `bits`, and returns the new end. It
  /// writes up to a vector of junk behind it.
  double* (*append_durations)(const Word* sets, Word bits, const double* later,
                              const double* earlier, std::size_t size, double* end);
  /// The same with a list for each bit of a word. The `bits` lie within `sorted_at_once` places,
  /// and a set has at most one of them.
  void (*sort_durations)(const Word* sets, Word bits, const double* later, const double* earlier,
                         std::size_t size, double** ends);
  /// Fills the places whose set meets the `bits` from `supply`, and returns the first value that is
  /// left.
  const double* (*deal_where)(const double* sets, Word bits, const double* supply, std::size_t size,
                              double* values);

  /// The time where a customer leaves, minus the time where one is admitted, and otherwise 0. Over
  /// whole busy periods, these add up to the time that customers were present.
  void (*net_times)(const StepLog& log, double* out);
  /// Weighs `net_times` so that they add up to the integral of the square of each class's number.
  void (*weigh_by_number)(const StepLog& log, const double* net_times, double* out);
  /// The number of the event's class, with the customer who comes or leaves, but at most `most`,
  /// times 16 plus the class.
  void (*number_keys)(const StepLog& log, Word most, Word* out);
  /// The cell before each event. `cells` has one for each lane, and is brought up to date.
  void (*joint_cells)(const StepLog& log, const GridAxis* axes, std::size_t class_count,
                      Word* cells, Word* out);
  /// Volume × sojourn, where a customer leaves.
  void (*volume_times)(const StepLog& log, double* out);

  void (*follow_periods)(const StepLog& log, PeriodLog& periods);
  /// When the period of one kind began, where one ends. `starts` has a row of lanes for each class,
  /// and is brought up to date.
  void (*find_starts)(const StepLog& log, const PeriodLog& periods, LanePeriod kind,
                      std::size_t class_count, double* starts, double* out);
};

const LogKernels& log_kernels(InstructionSet instructions);

}  // namespace switchq::sim

// One step of the lanes: every lane carries out its next event (docs/vector-engine.md).
//
// A set of classes is a word with bit k for class k. An activity of the server is one bit too:
// serving class k is bit k, switching to it is bit `field_width` + k, and no bit means idle.
#pragma once

#include <cstddef>
#include <cstdint>

#include "simd/instruction_set.hpp"

namespace switchq::sim {

using Word = std::int64_t;

/// Five sets of classes fit side by side in a word, and this is the most classes.
inline constexpr int field_width = 12;
inline constexpr Word all_classes = (Word{1} << field_width) - 1;
inline constexpr Word all_switches = all_classes << field_width;
inline constexpr Word all_activities = all_classes | all_switches;

/// The most steps in a round, after which the log is measured and the variates are topped up.
/// Empirical: with 64, the log crowds the first-level cache, and the speed falls by about 5%.
inline constexpr std::size_t round_steps = 32;
inline constexpr std::size_t round_size = round_steps * lane_count;

/// What can happen to a customer or a switch of class 0. Shift it left by k for class k.
enum LaneEvent : Word {
  event_admitted = 1,
  event_refused = event_admitted << field_width,
  event_served = event_refused << field_width,
  event_lost = event_served << field_width,
  event_switched = event_lost << field_width,
};

inline constexpr Word admissions = event_admitted * all_classes;
inline constexpr Word departures = (event_served | event_lost) * all_classes;

/// Comes with the event that ends a busy period.
inline constexpr Word event_emptied = event_switched << field_width;

/// The customers of one class in one lane, as a word: the place of the first in the store of
/// customers, their number, and the class.
struct LineWord {
  static constexpr int number_shift = 4;
  static constexpr int head_shift = 32;
  static constexpr Word class_bits = (Word{1} << number_shift) - 1;
  static constexpr Word number_bits = (Word{1} << head_shift) - 1 - class_bits;
  static constexpr Word one_joins = Word{1} << number_shift;
  static constexpr Word one_leaves = (Word{1} << head_shift) - one_joins;
};

/// The rules of a system, as sets of classes and activities.
struct LaneRules {
  std::size_t class_count = 0;
  /// The classes whose switches take time.
  Word switched_to = 0;

  // What an arrival of a higher class does to an activity.
  /// It goes on.
  Word uninterruptible = 0;
  /// It ends at once, and the customer is lost. These are `uninterruptible` too.
  Word fatal = 0;
  /// Its time is kept for later: what is left of it, or all of it if it is `begun_anew` too.
  Word kept = 0;
  Word begun_anew = 0;

  bool has_limits = false;
  bool has_class_capacities = false;
  /// Whether customers' volumes are drawn and stored.
  bool has_volumes = false;
  Word capacity = 0;
  Word class_capacity[field_width] = {};
  /// Volumes are held as whole numbers of tiny units, so that their total cannot drift.
  double units_per_volume = 0;
  double volume_limit_in_units = 0;
};

/// An entry for each step and lane of a round. The spare row keeps arrays that are walked together
/// out of the same sets of the cache.
template <class Value>
using RoundArray = Value[round_size + lane_count];

/// Empirical: with seven classes at load 0.7, a lane seldom has more.
inline constexpr std::size_t shallow_kept_times = 4;

struct alignas(64) LaneState {
  template <class Value>
  using Row = Value[lane_count];

  /// Since the start of the latest busy period.
  Row<double> now;
  /// Since the start of the block.
  Row<double> elapsed;
  Row<double> next_arrival;
  Row<Word> next_class;
  Row<double> next_volume;

  Row<Word> activity;
  /// Infinite while the server is idle.
  Row<double> ends_at;
  /// The time that the activity needed when it last began.
  Row<double> duration;
  /// The classes that have customers or are owed a switch.
  Row<Word> needing_server;
  /// Under `loss`, the classes that the server must return to, even if they are empty.
  Row<Word> owed;
  /// The interrupted activities whose times are kept. They are taken up in the reverse order, so
  /// the times form a stack, with its top first in `kept_time` and the rest in `deep_kept_time`.
  Row<Word> suspended;
  Row<Word> kept_count;
  Row<double> kept_time[shallow_kept_times];
  double deep_kept_time[2 * lane_count * field_width];

  Row<Word> lines[field_width];
  Row<Word> present;
  /// The classes that are at their own capacity.
  Row<Word> full;
  Row<double> held_units;
};

/// Variates that were drawn ahead. Each array has enough for the steps that are asked for.
struct LaneSupply {
  /// The times of the activities that share a distribution.
  struct Times {
    Word activities = 0;
    const double* next = nullptr;
  };
  Times times[2 * field_width];
  std::size_t time_sources = 0;

  // One entry of each makes an arrival. A class is the bits of its set.
  const double* gaps = nullptr;
  const double* classes = nullptr;
  const double* volumes = nullptr;
  std::size_t next_arrival = 0;
};

/// What happened in a round. Step s of lane l is entry s × `lane_count` + l.
struct alignas(64) StepLog {
  /// The clock after the event, and the time since the event before.
  RoundArray<double> time;
  RoundArray<double> span;
  /// A `LaneEvent` of some class, or 0 in a lane that has stopped.
  RoundArray<Word> event;
  /// Of the event's class, before the event.
  RoundArray<Word> line;
  /// When the customer who leaves had come, if the store keeps that.
  RoundArray<double> arrived;
  /// Of the customer who comes or leaves, if the rules have volumes.
  RoundArray<double> volume;
  /// The activity, and above it the classes that need the server. Unlike the other arrays, it
  /// starts with the state before the round.
  RoundArray<Word> server;
  /// The entries in use.
  std::size_t size = 0;
};

struct Round {
  std::size_t steps = round_steps;
  /// If false, a lane stops when its busy period is over.
  bool starts_busy_periods = true;
};

/// What is kept of the customers, by their places. Each is null if it is not kept. With volumes, a
/// place is two doubles wide.
struct CustomerStore {
  double* arrival_times = nullptr;
  double* volumes = nullptr;
};

/// The store has room for `round.steps` more in every line.
using TakeSteps = void (*)(const LaneRules& rules, const Round& round, LaneState& state,
                           LaneSupply& supply, const CustomerStore& customers, StepLog& log);

/// The variant that tests for no more than these rules need.
TakeSteps step_kernel(const LaneRules& rules, InstructionSet instructions);

}  // namespace switchq::sim

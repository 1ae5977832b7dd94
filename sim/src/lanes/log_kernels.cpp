#include "lanes/log_kernels.hpp"

#include <array>
#include <bit>
#include <cstring>
#include <type_traits>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lanes/log_kernels.cpp"
#include <hwy/foreach_target.h>

#include "simd/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace switchq::sim::HWY_NAMESPACE {
namespace {

/// Field number `Field` of a word, as a set of classes.
template <int Field>
HWY_INLINE Words classes_in(Words fields) {
  return shift_right<Field * field_width>(fields) & words(all_classes);
}

/// The number of the event's class with the customer who comes or leaves, placed as in the line.
HWY_INLINE Words number_with_subject(Words event, Words line) {
  return (line & words(LineWord::number_bits)) +
         where(overlap(event, words(admissions)), words(LineWord::one_joins));
}

/// Calls `work` with the number of classes as a constant, so that it can keep a vector for each in
/// a register.
template <std::size_t Classes = 1, class Work>
HWY_INLINE void with_class_count(std::size_t class_count, Work work) {
  if (class_count == Classes) {
    work(std::integral_constant<std::size_t, Classes>{});
  } else if constexpr (Classes < field_width) {
    with_class_count<Classes + 1>(class_count, work);
  }
}

template <std::size_t Classes, bool Counting>
HWY_NOINLINE void add_by_class_of(const Word* sets, Word bits, const double* values,
                                  std::size_t size, double* totals, Word* set_totals) {
  for (std::size_t lane = 0; lane < lane_count; lane += width) {
    Reals total[Classes];
    Words set_total[Classes];
#pragma GCC unroll 12
    for (Words& each : set_total) each = words(0);
#pragma GCC unroll 12
    for (std::size_t k = 0; k < Classes; ++k) total[k] = load(totals + k * lane_count + lane);
    for (std::size_t at = lane; at < size; at += lane_count) {
      const Words set = load(sets + at);
      const Reals value = load(values + at);
#pragma GCC unroll 12
      for (std::size_t k = 0; k < Classes; ++k) {
        const Mask is_its = overlap(set, words(bits << k));
        total[k] = add_where(is_its, total[k], value);
        if (Counting) set_total[k] = add_where(is_its, set_total[k], set);
      }
    }
#pragma GCC unroll 12
    for (std::size_t k = 0; k < Classes; ++k) {
      store(totals + k * lane_count + lane, total[k]);
      if (!Counting) continue;
      const Words counted = set_total[k] & words(event_emptied - 1);
      set_totals[k] += hn::GetLane(hn::SumOfLanes(word_tag, counted));
    }
  }
}

void add_by_class(const Word* sets, Word bits, const double* values, std::size_t size,
                  std::size_t class_count, double* totals) {
  with_class_count(class_count, [&](auto classes) HWY_ATTR {
    add_by_class_of<classes, false>(sets, bits, values, size, totals, nullptr);
  });
}

void add_by_event(const StepLog& log, const double* values, std::size_t class_count, double* totals,
                  double* counts) {
  static_assert(round_size <= all_classes, "a count must fit the field of its event");
  Word fields[field_width] = {};
  with_class_count(class_count, [&](auto classes) HWY_ATTR {
    add_by_class_of<classes, true>(log.event,
                                   event_admitted | event_refused | event_served | event_lost,
                                   values, log.size, totals, fields);
  });
  for (std::size_t k = 0; k < class_count; ++k) {
    for (std::size_t i = 0; i < 4; ++i) {
      counts[4 * k + i] += static_cast<double>(fields[k] >> (k + i * field_width) & all_classes);
    }
  }
}

double* append_durations(const Word* sets, Word bits, const double* later, const double* earlier,
                         std::size_t size, double* end) {
#pragma GCC unroll 4
  for (std::size_t at = 0; at < size; at += width) {
    const Mask wanted = overlap(load(sets + at), words(bits));
    store(end, pack(wanted, load(later + at) - load(earlier + at)));
    end += count_of(wanted);
  }
  return end;
}

/// For each set of lanes, their numbers as the first bytes of a word.
constexpr auto packed_lanes = [] {
  std::array<std::uint64_t, 1 << lane_count> table{};
  for (unsigned lanes = 0; lanes < table.size(); ++lanes) {
    std::array<std::uint8_t, lane_count> numbers{};
    for (unsigned rest = lanes, i = 0; rest != 0; rest &= rest - 1) {
      numbers[i++] = static_cast<std::uint8_t>(std::countr_zero(rest));
    }
    table[lanes] = std::bit_cast<std::uint64_t>(numbers);
  }
  return table;
}();

/// Few lanes end a duration of a given class in one step, so a pass for each class would pack
/// mostly empty vectors. This lists the places of all classes, and then moves their durations
/// singly.
void sort_durations(const Word* sets, Word bits, const double* later, const double* earlier,
                    std::size_t size, double** ends) {
  static_assert(round_size <= 256, "a place must fit a byte");
  std::uint8_t places[round_size + lane_count];
  std::size_t count = 0;
  std::uint64_t row_in_each_byte = 0;
#pragma GCC unroll 4
  for (std::size_t row = 0; row < size; row += lane_count) {
    unsigned lanes = 0;
    for (std::size_t lane = 0; lane < lane_count; lane += width) {
      lanes |= bits_of(overlap(load(sets + row + lane), words(bits))) << lane;
    }
    const std::uint64_t found = packed_lanes[lanes] + row_in_each_byte;
    std::memcpy(places + count, &found, sizeof found);
    count += __builtin_popcount(lanes);
    row_in_each_byte += 0x0101010101010101 * lane_count;
  }
  // The lists' growths share a register, since each would otherwise wait for the last store.
  constexpr int growth_bits = 64 / sorted_at_once;
  static_assert(round_size < 1 << growth_bits);
  const int first = __builtin_ctzll(bits);
  ends += first;
  std::uint64_t growths = 0;
  const auto growth_of = [&](int list) {
    return growths >> list * growth_bits & ((1 << growth_bits) - 1);
  };
#pragma GCC unroll 4
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t at = places[i];
    const int list = __builtin_ctzll((sets[at] & bits) >> first);
    ends[list][growth_of(list)] = later[at] - earlier[at];
    growths += std::uint64_t{1} << list * growth_bits;
  }
  for (int list = 0; list < sorted_at_once; ++list) ends[list] += growth_of(list);
}

const double* deal_where(const double* sets, Word bits, const double* supply, std::size_t size,
                         double* values) {
  for (std::size_t at = 0; at < size; at += width) {
    const Mask takes = overlap(as_words(load(sets + at)), words(bits));
    store(values + at, deal(takes, supply, load(values + at)));
    supply += count_of(takes);
  }
  return supply;
}

void net_times(const StepLog& log, double* out) {
  for (std::size_t at = 0, size = log.size; at < size; at += width) {
    const Words event = load(log.event + at);
    const Reals time = load(log.time + at);
    store(out + at, choose(overlap(event, words(departures)), time,
                           where(overlap(event, words(admissions)), hn::Neg(time))));
  }
}

/// The nth customer adds n² − (n − 1)² = 2n − 1.
void weigh_by_number(const StepLog& log, const double* net, double* out) {
  for (std::size_t at = 0, size = log.size; at < size; at += width) {
    const Words twice = shift_right<LineWord::number_shift - 1>(
        number_with_subject(load(log.event + at), load(log.line + at)));
    const Reals weight = as_reals(twice | as_words(reals(0x1p52))) - reals(0x1p52 + 1);
    store(out + at, load(net + at) * weight);
  }
}

void number_keys(const StepLog& log, Word most, Word* out) {
  const Words largest = words(most * LineWord::one_joins);
  for (std::size_t at = 0, size = log.size; at < size; at += width) {
    const Words line = load(log.line + at);
    const Words number = number_with_subject(load(log.event + at), line);
    store(out + at, hn::Min(number, largest) | (line & words(LineWord::class_bits)));
  }
}

void joint_cells(const StepLog& log, const GridAxis* axes, std::size_t class_count, Word* cells,
                 Word* out) {
  const std::size_t size = log.size;
  for (std::size_t lane = 0; lane < lane_count; lane += width) {
    Words cell = load(cells + lane);
    for (std::size_t at = lane; at < size; at += lane_count) {
      store(out + at, cell);
      const Words event = load(log.event + at);
      const Words number =
          shift_right<LineWord::number_shift>(number_with_subject(event, load(log.line + at)));
      Words stride = words(0);
      Words moves = words(event_admitted | event_served | event_lost);
      for (std::size_t k = 0; k < class_count; ++k, moves = moves + moves) {
        const Mask within = hn::AndNot(number > words(axes[k].last_number), overlap(event, moves));
        stride = choose(within, words(axes[k].stride), stride);
      }
      cell = cell + choose(overlap(event, words(admissions)), stride, hn::Neg(stride));
    }
    store(cells + lane, cell);
  }
}

void volume_times(const StepLog& log, double* out) {
  for (std::size_t at = 0, size = log.size; at < size; at += width) {
    store(out + at, load(log.volume + at) * (load(log.time + at) - load(log.arrived + at)));
  }
}

// The periods are those of docs/model.md, "Periods".
void follow_periods(const StepLog& log, PeriodLog& periods) {
  const std::size_t size = log.size;
  for (std::size_t lane = 0; lane < lane_count; lane += width) {
    Words open = load(periods.open + lane);
    Words owed = load(periods.owed + lane);
    Words crowded = load(periods.crowded + lane);
    Words needed = classes_in<2>(load(log.server + lane));
    for (std::size_t at = lane; at < size; at += lane_count) {
      const Words event = load(log.event + at);
      const Words server = load(log.server + lane_count + at);
      const Words served = classes_in<2>(event);
      const Words lost = classes_in<3>(event);
      const Words switched = classes_in<4>(event);
      const Words needing = shift_right<2 * field_width>(server);
      const Words left = served | lost;

      const Words number = load(log.line + at) & words(LineWord::number_bits);
      crowded = crowded | where(number != words(0), classes_in<0>(event));
      crowded = hn::AndNot(where(number == words(2 * LineWord::one_joins), left), crowded);

      // A level is busy from the highest class in need downwards.
      const Words busy_levels =
          hn::ShiftLeft<3 * field_width>((needing | hn::Neg(needing)) & words(all_classes));
      const Words levels = hn::AndNot(busy_levels, open & words(period_of_level * all_classes));
      const Words ended = served | (switched & owed) | hn::ShiftLeft<field_width>(switched) |
                          hn::ShiftLeft<2 * field_width>(hn::AndNot(needing, needed)) | levels;
      const Words continuing = hn::AndNot(ended, open);
      const Words begun_alone = hn::AndNot(continuing | crowded, classes_in<0>(server));
      open = continuing | (server & words(all_activities)) |
             hn::ShiftLeft<2 * field_width>(begun_alone) | busy_levels;
      owed = hn::AndNot(switched, owed) | lost;
      needed = needing;

      const Words next_level = (levels | (levels - words(1))) + words(1);
      const Words later_levels = levels & (levels - words(1));
      store(periods.ended + at, (ended ^ later_levels) | hn::ShiftLeft<field_width>(next_level));
      const Words staying = hn::AndNot(left, classes_in<0>(continuing));
      store(periods.continuing + at, continuing | hn::ShiftLeft<4 * field_width>(staying));
    }
    store(periods.open + lane, open);
    store(periods.owed + lane, owed);
    store(periods.crowded + lane, crowded);
  }
}

/// The start of a period that does not continue keeps up with the clock. So the earliest of those
/// starts is that of the period which ends: of one kind, only levels that began together end
/// together.
template <std::size_t Classes>
HWY_NOINLINE void find_starts_of(const StepLog& log, const PeriodLog& periods, Word kind,
                                 double* starts, double* out) {
  const std::size_t size = log.size;
  for (std::size_t lane = 0; lane < lane_count; lane += width) {
    Reals start[Classes];
#pragma GCC unroll 12
    for (std::size_t k = 0; k < Classes; ++k) start[k] = load(starts + k * lane_count + lane);
    for (std::size_t at = lane; at < size; at += lane_count) {
      const Words continuing = load(periods.continuing + at);
      const Reals time = load(log.time + at);
      Reals earliest = time;
#pragma GCC unroll 12
      for (std::size_t k = 0; k < Classes; ++k) {
        const Mask stops = disjoint(continuing, words(kind << k));
        earliest = choose(stops, hn::Min(earliest, start[k]), earliest);
        start[k] = choose(stops, time, start[k]);
      }
      store(out + at, earliest);
    }
#pragma GCC unroll 12
    for (std::size_t k = 0; k < Classes; ++k) store(starts + k * lane_count + lane, start[k]);
  }
}

void find_starts(const StepLog& log, const PeriodLog& periods, LanePeriod kind,
                 std::size_t class_count, double* starts, double* out) {
  with_class_count(class_count, [&](auto classes) HWY_ATTR {
    find_starts_of<classes>(log, periods, kind, starts, out);
  });
}

constexpr LogKernels passes = {add_by_class, add_by_event, append_durations, sort_durations,
                               deal_where,   net_times,    weigh_by_number,  number_keys,
                               joint_cells,  volume_times, follow_periods,   find_starts};

}  // namespace
}  // namespace switchq::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace switchq::sim {

const LogKernels& log_kernels(InstructionSet instructions) {
  return *SWITCHQ_COMPILED_FOR(instructions, passes);
}

}  // namespace switchq::sim
#endif

// Parts of the state of one vector of lanes, each with the rules that change it. Like
// simd/vectors.hpp, this is read once for each target.
#if defined(SWITCHQ_LANES_STEP_PARTS_HPP) == defined(HWY_TARGET_TOGGLE)
#ifdef SWITCHQ_LANES_STEP_PARTS_HPP
#undef SWITCHQ_LANES_STEP_PARTS_HPP
#else
#define SWITCHQ_LANES_STEP_PARTS_HPP
#endif

#include <utility>

#include "lanes/step.hpp"
#include "simd/vectors.hpp"

HWY_BEFORE_NAMESPACE();
namespace switchq::sim::HWY_NAMESPACE {

HWY_INLINE Words number_in(Words line) {
  return shift_right<LineWord::number_shift>(line & words(LineWord::number_bits));
}

/// Puts a vector together in registers. To load it would stall until each number has been stored.
template <std::size_t... Lane>
HWY_INLINE Reals joined(const double* numbers, std::index_sequence<Lane...> /*lanes*/) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX2
  return {decltype(Reals::raw){numbers[Lane]...}};
#else
  return load(numbers);
#endif
}

/// Puts each lane's value at its place in `entries`, and returns what was there. A gather and a
/// scatter would take twice as long on processors that guard against Downfall (CVE-2022-40982).
HWY_INLINE Reals exchange(double* entries, const volatile Word* places, Reals values) {
  alignas(64) double given[width];
  store_for_scalars(given, values);
  // Read as volatile, or the compiler would take them out of registers, which is slower.
  Word place[width];
  double found[width];
#pragma GCC unroll 12
  for (std::size_t i = 0; i < width; ++i) place[i] = places[i];
#pragma GCC unroll 12
  for (std::size_t i = 0; i < width; ++i) found[i] = entries[place[i]];
  const Reals result = joined(found, std::make_index_sequence<width>{});
#pragma GCC unroll 12
  for (std::size_t i = 0; i < width; ++i) {
    entries[place[i]] = static_cast<const volatile double*>(given)[i];
  }
  return result;
}

/// The room that customers take, and the test of admission.
class Room {
 public:
  HWY_INLINE Room() {}  // NOLINT(modernize-use-equals-default)

  template <class State, class Visit>
  HWY_INLINE void each_member(State& state, std::size_t lane, Visit visit) {
    visit(present_, state.present + lane);
    visit(full_, state.full + lane);
    visit(held_units_, state.held_units + lane);
  }

  [[nodiscard]] HWY_INLINE Mask admits(const LaneRules& rules, Words of_class, Reals volume) const {
    const Mask has_place = hn::And(present_ < words(rules.capacity), disjoint(of_class, full_));
    const Reals would_hold = held_units_ + units(rules, volume);
    return hn::And(has_place, at_most(would_hold, reals(rules.volume_limit_in_units)));
  }

  /// `line` is that of the class `subject`, after the event.
  HWY_INLINE void count(const LaneRules& rules, Mask admitted, Mask leaves, Words subject,
                        Words line) {
    present_ = add_where(leaves, add_where(admitted, present_, words(1)), words(-1));
    if (!rules.has_class_capacities) return;
    const Words number = number_in(line);
    Words filled = words(0);
    for (std::size_t k = 0; k < rules.class_count; ++k) {
      filled = filled | where(number == words(rules.class_capacity[k]), words(Word{1} << k));
    }
    full_ = hn::AndNot(subject, full_) | (subject & filled);
  }

  /// `freed` comes late from memory, and the next admission waits for it. So it enters last.
  HWY_INLINE void hold(const LaneRules& rules, Mask admitted, Reals offered, Mask leaves,
                       Reals freed) {
    const Reals held = add_where(admitted, held_units_, units(rules, offered));
    held_units_ = choose(leaves, held_units_ - units(rules, freed), held);
  }

 private:
  static HWY_INLINE Reals units(const LaneRules& rules, Reals volume) {
    return hn::Floor(volume * reals(rules.units_per_volume));
  }

  // As in `LaneState`.
  Words present_, full_;
  Reals held_units_;
};

/// The stack of the times that interrupted activities still need. Its top is in registers.
class KeptTimes {
 public:
  HWY_INLINE KeptTimes() {}  // NOLINT(modernize-use-equals-default)

  template <class State, class Visit>
  HWY_INLINE void each_member(State& state, std::size_t lane, Visit visit) {
    visit(count_, state.kept_count + lane);
#pragma GCC unroll 12
    for (std::size_t i = 0; i < shallow_kept_times; ++i)
      visit(times_[i], state.kept_time[i] + lane);
  }

  [[nodiscard]] HWY_INLINE Reals top() const { return times_[0]; }

  /// Some lanes push `time`, and others pop. `deep` is `LaneState::deep_kept_time`.
  HWY_INLINE void change(Mask push, Reals time, Mask pop, double* deep, std::size_t lane) {
    constexpr std::size_t last = shallow_kept_times - 1;
    const Words count_with_top = add_where(push, count_, words(1));
    count_ = add_where(pop, count_with_top, words(-1));
    const Mask is_deep = hn::And(hn::Or(push, pop), count_with_top > words(shallow_kept_times));
    Reals from_deep = times_[last];
    if (HWY_UNLIKELY(!hn::AllFalse(word_tag, is_deep))) {
      // The other lanes exchange with row 0, which holds nothing.
      const Words row = where(is_deep, count_with_top - words(shallow_kept_times));
      alignas(64) Word places[width];
      static_assert(lane_count == 1 << 3);
      store_for_scalars(places,
                        hn::ShiftLeft<3>(row) + hn::Iota(word_tag, static_cast<Word>(lane)));
      from_deep = exchange(deep, places, times_[last]);
    }
    Reals above = time;
#pragma GCC unroll 12
    for (std::size_t i = 0; i <= last; ++i) {
      const Reals own = times_[i];
      times_[i] = choose(push, above, choose(pop, i < last ? times_[i + 1] : from_deep, own));
      above = own;
    }
  }

 private:
  Words count_;
  Reals times_[shallow_kept_times];
};

}  // namespace switchq::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

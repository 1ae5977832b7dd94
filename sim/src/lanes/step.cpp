// The rules of docs/model.md for one server. Every lane takes the same path, under masks.
#include "lanes/step.hpp"

#include <limits>

#include "simd/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "lanes/step.cpp"
#include <hwy/foreach_target.h>

#include "lanes/step_parts.hpp"

HWY_BEFORE_NAMESPACE();
namespace switchq::sim::HWY_NAMESPACE {
namespace {

/// The systems that a variant covers, each within the next. The first two have no switchovers, and
/// the second resumes or redraws an interrupted service.
enum class Covers { one_class, preemptive, all_rules };

/// All that the vectors share during a round.
struct Surroundings {
  const LaneRules& rules;
  LaneState& state;
  LaneSupply& supply;
  StepLog& log;
  // Copies, which the compiler can keep in registers.
  CustomerStore customers;
  std::size_t class_count;
  std::size_t next_arrival;
  /// All activities while busy periods may start, and otherwise none.
  Word open;
};

/// The lanes of one vector, from `lane` on. Their state is in registers, but for that of each
/// class.
template <Covers Systems, bool Limited>
class LaneVector {
 public:
  HWY_INLINE LaneVector() {}  // NOLINT(modernize-use-equals-default)

  HWY_INLINE void take_from(const LaneState& state, std::size_t lane) {
    each_member(state, lane, [](auto& member, auto* row) HWY_ATTR { member = load(row); });
    current_ = (activity_ | shift_right<field_width>(activity_)) & words(all_classes);
  }

  HWY_INLINE void give_to(LaneState& state, std::size_t lane) {
    each_member(state, lane, [](auto& member, auto* row) HWY_ATTR { store(row, member); });
  }

  [[nodiscard]] HWY_INLINE Words server() const {
    return activity_ | hn::ShiftLeft<2 * field_width>(needing_server_);
  }

  /// `at` is the place in the log.
  HWY_INLINE void step(Surroundings& around, std::size_t lane, std::size_t at) {
    const LaneRules& rules = around.rules;
    StepLog& log = around.log;

    // Which event comes. At one instant, the end of an activity goes first.
    const Mask ends = at_most(ends_at_, next_arrival_);
    const Mask running = overlap(activity_ | words(around.open), words(all_activities));
    const Mask arrives = hn::AndNot(ends, running);
    const Words subject = several ? choose(arrives, next_class_, current_) : words(1);
    const Reals offered = Limited ? next_volume_ : reals(0);
    const Mask admitted =
        Limited ? hn::And(arrives, room_.admits(rules, several ? next_class_ : subject, offered))
                : arrives;
    const Mask leaves = general ? hn::And(ends, overlap(activity_, words(all_classes))) : ends;

    const Reals time = choose(running, hn::Min(ends_at_, next_arrival_), now_);
    store(log.span + at, time - now_);
    elapsed_ = elapsed_ + (time - now_);
    now_ = choose(hn::And(admitted, is_zero(activity_)), reals(0), time);
    store(log.time + at, now_);
    draw_next_arrival(around, arrives);

    // What it does to its class.
    const Words change =
        choose(admitted, words(LineWord::one_joins), where(leaves, words(LineWord::one_leaves)));
    const Words line = change_line(around, lane, subject, change);
    store(log.line + at, line);
    Words event = choose(admitted, words(event_admitted), where(ends, words(event_served)));
    if (Limited) event = choose(hn::AndNot(admitted, arrives), words(event_refused), event);
    Mask cleared =
        hn::And(ends, disjoint(line, words(LineWord::number_bits - LineWord::one_joins)));
    if (general) {
      // A fatal activity that ends while a higher class waits was ended by that class's arrival.
      const Mask lost = hn::And(hn::And(ends, overlap(activity_, words(rules.fatal))),
                                overlap(needing_server_, current_ - words(1)));
      const Mask switched = hn::AndNot(leaves, ends);
      event = choose(lost, words(event_lost), choose(switched, words(event_switched), event));
      // A class can be empty at the end of a switch only if that switch was owed.
      cleared =
          hn::And(hn::AndNot(lost, ends), disjoint(line + change, words(LineWord::number_bits)));
      owed_ = choose(lost, owed_ | current_, choose(switched, hn::AndNot(current_, owed_), owed_));
    }
    if (several) event = event << (line & words(LineWord::class_bits));
    needing_server_ = choose(cleared, needing_server_ ^ subject,
                             choose(admitted, needing_server_ | subject, needing_server_));

    proceed(around, lane, admitted, ends);
    const Mask emptied = hn::And(ends, is_zero(needing_server_));
    store(log.event + at, choose(emptied, event | words(event_emptied), event));
    store(log.server + lane_count + at, server());

    if (Limited) room_.count(rules, admitted, leaves, subject, line + change);
    pass_customer(around, at, line, offered, admitted, leaves);
  }

 private:
  static constexpr bool several = Systems != Covers::one_class;
  static constexpr bool general = Systems == Covers::all_rules;

  static HWY_INLINE Mask is_zero(Words x) { return x == words(0); }

  template <class State, class Visit>
  HWY_INLINE void each_member(State& state, std::size_t lane, Visit visit) {
    visit(now_, state.now + lane);
    visit(elapsed_, state.elapsed + lane);
    visit(next_arrival_, state.next_arrival + lane);
    visit(activity_, state.activity + lane);
    visit(ends_at_, state.ends_at + lane);
    visit(needing_server_, state.needing_server + lane);
    if (several) {
      visit(next_class_, state.next_class + lane);
      visit(suspended_, state.suspended + lane);
      kept_.each_member(state, lane, visit);
    } else {
      visit(only_line_, state.lines[0] + lane);
    }
    if (general) {
      visit(duration_, state.duration + lane);
      visit(owed_, state.owed + lane);
    }
    if (Limited) {
      visit(next_volume_, state.next_volume + lane);
      room_.each_member(state, lane, visit);
    }
  }

  HWY_INLINE void draw_next_arrival(Surroundings& around, Mask arrives) {
    const LaneSupply& supply = around.supply;
    const std::size_t next = around.next_arrival;
    next_arrival_ =
        choose(arrives, now_ + deal(arrives, supply.gaps + next, reals(0)), next_arrival_);
    if (several) {
      next_class_ = as_words(deal(arrives, supply.classes + next, as_reals(next_class_)));
    }
    if (Limited && around.rules.has_volumes) {
      next_volume_ = deal(arrives, supply.volumes + next, next_volume_);
    }
    around.next_arrival += count_of(arrives);
  }

  /// Returns the subject's line as it was.
  HWY_INLINE Words change_line(Surroundings& around, std::size_t lane, Words subject,
                               Words change) {
    if (!several) {
      const Words line = only_line_;
      only_line_ = line + change;
      return line;
    }
    // Two sums, so that each class waits for only half of the others.
    Words found[2] = {words(0), words(0)};
#pragma GCC unroll 12
    for (std::size_t k = 0; k < field_width; ++k) {
      if (k == around.class_count) break;
      Word* const home = around.state.lines[k] + lane;
      const Words line = load(home);
      const Mask is_subject = subject == words(Word{1} << k);
      found[k % 2] = add_where(is_subject, found[k % 2], line);
      store(home, add_where(is_subject, line, change));
    }
    return found[0] + found[1];
  }

  /// Starts whatever the server does next, where its activity has ended or must give way.
  HWY_INLINE void proceed(Surroundings& around, std::size_t lane, Mask admitted, Mask ends) {
    const LaneRules& rules = around.rules;
    const Words highest = several ? needing_server_ & hn::Neg(needing_server_) : needing_server_;
    const Mask turns = several ? highest != current_ : is_zero(current_);
    Mask gives_way = hn::And(admitted, turns);
    Words next = highest;
    if (general) {
      // The loss is the next step's event, at the same time.
      ends_at_ = choose(hn::And(gives_way, overlap(activity_, words(rules.fatal))), now_, ends_at_);
      gives_way = hn::And(gives_way, disjoint(activity_, words(rules.uninterruptible)));
      // A switch that is owed is made even if it takes no time.
      const Mask switches = hn::And(turns, overlap(highest, owed_ | words(rules.switched_to)));
      next = choose(switches, hn::ShiftLeft<field_width>(highest), highest);
    }
    const Mask starts = hn::Or(ends, gives_way);
    if (general) next = choose(starts, next, activity_);

    Reals duration = where(is_zero(next), reals(std::numeric_limits<double>::infinity()));
    if (several) {
      const Mask resumes = overlap(next, suspended_);
      duration = choose(resumes, kept_.top(), duration);
      const Words drawing = where(starts, hn::AndNot(suspended_, next));
      for (std::size_t i = 0; i < around.supply.time_sources; ++i) {
        LaneSupply::Times& source = around.supply.times[i];
        duration = draw_time(source, overlap(drawing, words(source.activities)), duration);
      }
      const Mask suspends = hn::And(gives_way, overlap(activity_, words(rules.kept)));
      Reals to_keep = ends_at_ - now_;
      if (general)
        to_keep = choose(overlap(activity_, words(rules.begun_anew)), duration_, to_keep);
      kept_.change(suspends, to_keep, resumes, around.state.deep_kept_time, lane);
      suspended_ = choose(suspends, suspended_ | activity_, hn::AndNot(next, suspended_));
    } else {
      duration = draw_time(around.supply.times[0], hn::AndNot(is_zero(next), starts), duration);
    }

    activity_ = next;
    current_ = general ? choose(starts, highest, current_) : highest;
    if (general) duration_ = choose(starts, duration, duration_);
    ends_at_ = choose(starts, now_ + duration, ends_at_);
  }

  static HWY_INLINE Reals draw_time(LaneSupply::Times& source, Mask draws, Reals others) {
    const double* const next = source.next;
    source.next = next + count_of(draws);
    return deal(draws, next, others);
  }

  /// Stores the customer who comes, or fetches the one who leaves. Where there is neither, this
  /// touches only the free place behind the line.
  HWY_INLINE void pass_customer(Surroundings& around, std::size_t at, Words line, Reals offered,
                                Mask admitted, Mask leaves) {
    const CustomerStore& customers = around.customers;
    StepLog& log = around.log;
    const bool has_volumes = Limited && around.rules.has_volumes;
    if (!has_volumes && customers.arrival_times == nullptr) return;
    const Words head = shift_right<LineWord::head_shift>(line);
    const Words place = choose(leaves, head, head + number_in(line));
    alignas(64) Word places[width];
    store_for_scalars(places, has_volumes ? place + place : place);
    if (has_volumes) {
      const Reals freed = exchange(customers.volumes, places, offered);
      store(log.volume + at, choose(leaves, freed, offered));
      room_.hold(around.rules, admitted, offered, leaves, freed);
    }
    if (customers.arrival_times != nullptr) {
      store(log.arrived + at, exchange(customers.arrival_times, places, now_));
    }
  }

  // As in `LaneState`.
  Reals now_, elapsed_, next_arrival_, next_volume_, ends_at_, duration_;
  Words next_class_, activity_, needing_server_, owed_, suspended_, only_line_;
  /// The class of the activity.
  Words current_;
  KeptTimes kept_;
  Room room_;
};

/// The vectors take each step in the order of their lanes, so that a lane is dealt the same
/// variates at any width.
template <Covers Systems, bool Limited>
void take_steps(const LaneRules& rules, const Round& round, LaneState& state, LaneSupply& supply,
                const CustomerStore& customers, StepLog& log) {
  Surroundings around{rules,
                      state,
                      supply,
                      log,
                      customers,
                      rules.class_count,
                      supply.next_arrival,
                      round.starts_busy_periods ? all_activities : 0};
  LaneVector<Systems, Limited> vectors[parts];
  for (std::size_t part = 0; part < parts; ++part) {
    vectors[part].take_from(state, part * width);
    store(log.server + part * width, vectors[part].server());
  }
  const std::size_t size = log.size = round.steps * lane_count;
  for (std::size_t at = 0; at < size; at += lane_count) {
    for (std::size_t part = 0; part < parts; ++part) {
      vectors[part].step(around, part * width, at + part * width);
    }
  }
  for (std::size_t part = 0; part < parts; ++part) vectors[part].give_to(state, part * width);
  supply.next_arrival = around.next_arrival;
}

template <Covers Systems>
TakeSteps variant_with(bool limits) {
  return limits ? take_steps<Systems, true> : take_steps<Systems, false>;
}

TakeSteps narrowest_variant(const LaneRules& rules) {
  const bool limits = rules.has_limits || rules.has_volumes;
  if (rules.switched_to != 0 || (rules.uninterruptible | rules.begun_anew) != 0) {
    return variant_with<Covers::all_rules>(limits);
  }
  return rules.class_count == 1 ? variant_with<Covers::one_class>(limits)
                                : variant_with<Covers::preemptive>(limits);
}

}  // namespace
}  // namespace switchq::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace switchq::sim {

TakeSteps step_kernel(const LaneRules& rules, InstructionSet instructions) {
  return SWITCHQ_COMPILED_FOR(instructions, narrowest_variant)(rules);
}

}  // namespace switchq::sim
#endif

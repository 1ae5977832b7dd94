#include "matrix_transform/long_run.hpp"

#include <algorithm>
#include <optional>
#include <type_traits>
#include <utility>

#include "common/tally.hpp"
#include "distributions/properties.hpp"
#include "matrix_transform/levels.hpp"

namespace switchq::analytic::matrix {
namespace {

/// What the server is doing.
struct Engagement {
  enum class Kind { idle, switching, serving };
  Kind kind = Kind::idle;
  /// The class that it switches to or serves, or that it faces while idle.
  std::size_t k = 0;
};

/// Adds up what happens in each state, given the time spent in it.
class FlowTally {
 public:
  FlowTally(const StateSpace& space, const SolveOptions& options)
      : space_(space), tally_(space.scenario(), options), times_(space.block(space.size())) {
    for (const CustomerClass& customers : space.scenario().classes) {
      const std::size_t k = switch_chances_.size();
      switch_chances_.push_back(tails_at(customers.switchover, 0).above);
      double volume = 0;
      for (const Atom& atom : space.admission().volumes(k)) volume += atom.probability * atom.value;
      mean_volumes_.push_back(volume);
    }
  }

  [[nodiscard]] StationarySums& sums() { return tally_.sums(); }

  void add(Engagement server, std::size_t state, Wide time) {
    if (time.is_zero()) return;
    times_[space_.block(state)] += time;
    (server.kind == Engagement::Kind::idle ? sums().idle : sums().busy) += time;
    for (std::size_t k = 0; k < space_.classes(); ++k) {
      const ClassContent& present = space_.content(state).classes[k];
      const Wide arrivals = time * space_.arrival_rate(state, k);
      ClassSums& of_class = sums().classes[k];
      of_class.admitted += arrivals * present.chance.admitted;
      of_class.refused += arrivals * present.chance.refused;
      of_class.delayed += arrivals * present.chance.admitted * delay_chance(server, k);
      if (!arrivals.is_zero()) {  // a mean volume may be infinite
        of_class.offered_volume += arrivals * mean_volumes_[k];
        of_class.lost_volume += arrivals * present.chance.refused_volume;
      }
      if (present.count > 1) of_class.waiting += time * static_cast<double>(present.count - 1);
      if (server.kind == Engagement::Kind::idle) {
        sums().busy_starts += arrivals * present.chance.admitted;
      }
    }
    if (server.kind == Engagement::Kind::switching) sums().classes[server.k].switching += time;
    if (server.kind == Engagement::Kind::serving) add_service(server.k, state, time);
  }

  /// For time in which class k has no service that is begun but interrupted.
  void add_waiting_head(Engagement server, std::size_t state, std::size_t k, Wide time) {
    const bool is_served = server.kind == Engagement::Kind::serving && server.k == k;
    if (!is_served && space_.content(state).classes[k].count > 0) sums().classes[k].waiting += time;
  }

  LongRun finish(std::vector<IdleState> idle) {
    bool has_underflow = false;
    std::vector<std::size_t> counts(space_.classes());
    for (std::size_t state = space_.empty(); state < space_.size(); state += space_.phases()) {
      const Content& content = space_.content(state);
      std::ranges::transform(content.classes, counts.begin(), &ClassContent::count);
      const Wide time = times_[space_.block(state)];
      has_underflow = has_underflow || time < Wide(1e-280);
      tally_.add(counts, content.held_volume, time);
    }
    for (std::size_t k = 0; k < space_.classes(); ++k) {
      if (space_.admission().holds_volume_of(k)) sums().classes[k].uncounted_volume = 0;
    }
    sums().has_waits = true;
    sums().has_volume_losses = true;
    return {tally_.finish(), std::move(idle), has_underflow};
  }

 private:
  [[nodiscard]] ServiceRule rule() const { return space_.scenario().preemption.service; }

  /// That the service of a class-k customer who is admitted now does not begin at once.
  [[nodiscard]] double delay_chance(Engagement server, std::size_t k) const {
    switch (server.kind) {
      case Engagement::Kind::idle:
        return server.k == k ? 0 : switch_chances_[k];
      case Engagement::Kind::serving:
        if (rule() == ServiceRule::none) return 1;
        break;
      case Engagement::Kind::switching:
        break;
    }
    return k < server.k ? switch_chances_[k] : 1;
  }

  void add_service(std::size_t k, std::size_t state, Wide time) {
    ClassSums& of_class = sums().classes[k];
    of_class.serving += time;
    if (rule() != ServiceRule::loss) return;
    const Wide lost = time * space_.interruption_rate(state, k);
    const std::size_t head = space_.content(state).classes[k].head;
    of_class.lost += lost;
    of_class.lost_volume += lost * space_.admission().volumes(k)[head].value;
  }

  const StateSpace& space_;
  StateTally tally_;
  /// By content.
  std::vector<Wide> times_;
  /// By class: that a switch takes time.
  std::vector<double> switch_chances_;
  std::vector<double> mean_volumes_;
};

/// Follows the busy periods from the lowest class up, since a class is called for by the first
/// arrival and by the interruptions of those below it.
///
/// Every lane carries the same flow, but lane i drops what happens while a service of the class
/// `first_class` + i is interrupted, which leaves the time that its first customer waits. Nobody
/// interrupts class 0, so its lane is the whole flow.
template <class T>
void add_busy_periods(const StateSpace& space, const Levels<T>& levels,
                      const std::vector<IdleState>& idle, std::size_t first_class,
                      FlowTally& tally) {
  const std::size_t end_class = std::min(first_class + lane_count, space.classes());
  Calls<T> calls;
  for (const IdleState& from : idle) {
    for (std::size_t k = first_class; k < end_class; ++k) {
      add_first_calls(space, from, from.share, k - first_class, calls);
    }
  }
  const auto add = [&](Engagement server, const Flow<T>& time) {
    for (std::size_t state = space.empty(); state < time.size(); ++state) {
      if (std::is_same_v<T, double> && !(plain(time[state][0]) < 1e300)) throw Overflow();
      if (first_class == 0) tally.add(server, state, time[state][0]);
      for (std::size_t k = first_class; k < end_class; ++k) {
        tally.add_waiting_head(server, state, k, time[state][k - first_class]);
      }
    }
  };
  for (std::size_t k = space.classes(); k-- > 0;) {
    if (!space.can_enter(k)) continue;
    std::optional<std::size_t> lane;
    if (k > 0 && k >= first_class && k < end_class) lane = k - first_class;
    const auto occupation = levels.occupation(k, levels.cleared_above(k, calls), lane);
    add({Engagement::Kind::switching, k}, occupation.switching.time);
    add({Engagement::Kind::serving, k}, occupation.serving.time);
    add_flow(calls.unfaced, occupation.higher_calls);
    if (first_class > 0) continue;
    for (const Lanes<T>& served : occupation.serving.completions) {
      tally.sums().classes[k].served += served[0];
    }
  }
}

}  // namespace

template <class T>
LongRun long_run(const StateSpace& space, const SolveOptions& options, Pass& pass) {
  const Levels<T> levels(space, 0, pass);
  std::vector<IdleState> idle = idle_states(space, levels);
  FlowTally tally(space, options);
  for (const IdleState& state : idle) {
    tally.add({Engagement::Kind::idle, state.faced}, state.state, state.share);
  }
  for (std::size_t first = 0; first < space.classes(); first += lane_count) {
    add_busy_periods(space, levels, idle, first, tally);
  }
  LongRun result = tally.finish(std::move(idle));
  result.has_underflow = result.has_underflow && std::is_same_v<T, double>;
  return result;
}

template LongRun long_run<double>(const StateSpace&, const SolveOptions&, Pass&);
template LongRun long_run<Wide>(const StateSpace&, const SolveOptions&, Pass&);

}  // namespace switchq::analytic::matrix

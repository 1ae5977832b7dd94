// Counts states class by class, from the lowest up, keeping only the room that they take.
#include <cmath>
#include <map>

#include "common/assumptions.hpp"
#include "common/phases.hpp"
#include "common/room.hpp"
#include "markov/state_space.hpp"

namespace switchq::analytic::markov {
namespace {

/// Counting on from here would tell the reader nothing more.
constexpr double astronomical = 1e15;

/// So many queues of one class have this length and volume.
struct QueueGroup {
  double length = 0;
  double volume = 0;
  double queues = 0;
};

/// In how many ways the classes so far can wait, and in how many one of them has the server.
struct Ways {
  double waiting = 0;
  double active = 0;
};

/// Such a time, frozen in its first phase, is as good as not begun.
bool has_one_start(const Distribution& time) {
  return exponential_rate(time) || std::holds_alternative<Erlang>(time) ||
         std::holds_alternative<Gamma>(time);
}

/// The phases that one class adds to a state.
class ClassPhases {
 public:
  ClassPhases(const Scenario& scenario, std::size_t k) : scenario_(scenario), k_(k) {
    const CustomerClass& customers = scenario.classes[k];
    service_ = static_cast<double>(phase_count(customers.service).value_or(0));
    switch_ = static_cast<double>(phase_count(customers.switchover).value_or(0));
    for (const auto& [name, time] : customers.switchover_from) {
      switch_ += static_cast<double>(phase_count(time).value_or(0));
    }
    for (const CustomerClass& other : scenario.classes) {
      if (!other.switchover_from.empty())
        origins_ = static_cast<double>(scenario.classes.size() + 1);
    }
    const Preemption rules = scenario.preemption;
    const bool is_interrupted = can_be_interrupted(scenario, k);
    if (is_interrupted && rules.service == ServiceRule::resume) {
      frozen_services_ = service_ + (has_one_start(customers.service) ? 0 : 1);
    }
    if (k > 0 && rules.switchover == SwitchRule::resume) {
      const bool is_one = customers.switchover_from.empty() && has_one_start(customers.switchover);
      frozen_switches_ = switch_ + (is_one ? 0 : 1);
    }
    can_be_owed_ = is_interrupted && rules.service == ServiceRule::loss;
    has_waiting_room_ = system_room(scenario) > static_cast<double>(scenario.servers);
  }

  /// Puts `length` customers of this class above the lower ones.
  [[nodiscard]] Ways above(Ways lower, double length) const {
    const bool preempts = scenario_.preemption.service != ServiceRule::none;
    if (has_server_pool(scenario_)) {
      const bool counts_in_service = !preempts && has_waiting_room_ && k_ > 0;
      const double most = std::min(length, static_cast<double>(scenario_.servers));
      return {0, (lower.waiting + lower.active) * (counts_in_service ? 1 + most : 1)};
    }
    if (length == 0) {
      if (!can_be_owed_) return lower;
      return {lower.waiting * (1 + frozen_switches_),
              lower.active + lower.waiting * switch_ * origins_};
    }
    const double frozen = frozen_services_ * frozen_switches_;
    const double own = service_ + switch_ * origins_ * frozen_services_;
    return {lower.waiting * frozen, lower.waiting * own + (preempts ? 0 : lower.active * frozen)};
  }

 private:
  const Scenario& scenario_;
  std::size_t k_;
  double service_ = 0;
  double switch_ = 0;
  double origins_ = 1;
  double frozen_services_ = 1;
  double frozen_switches_ = 1;
  bool can_be_owed_ = false;
  bool has_waiting_room_ = false;
};

class Counter {
 public:
  explicit Counter(const Scenario& scenario)
      : scenario_(scenario),
        space_(volume_room(scenario)),
        places_(scenario.capacity ? static_cast<double>(*scenario.capacity) : unbounded) {}

  StateCount count() {
    at_least_ = states_in_a_box();
    // By the places and the volume taken.
    std::map<std::pair<double, double>, Ways> lower = {{{0, 0}, {1, 0}}};
    for (std::size_t k = scenario_.classes.size(); k-- > 0;) {
      const std::vector<QueueGroup> groups = queue_groups(k);
      const ClassPhases phases(scenario_, k);
      decltype(lower) all;
      double steps = 0;
      for (const auto& [taken, ways] : lower) {
        for (const QueueGroup& group : groups) {
          const auto [places, volume] =
              std::pair(taken.first + group.length, taken.second + group.volume);
          if (places > places_) break;
          if (volume > space_) continue;
          if (is_cut_short(++steps)) return {at_least_, true};
          Ways& sum = all[{k > 0 && scenario_.capacity ? places : 0, k > 0 ? rounded(volume) : 0}];
          const Ways added = phases.above(ways, group.length);
          sum.waiting += added.waiting * group.queues;
          sum.active += added.active * group.queues;
        }
      }
      lower = std::move(all);
    }
    return {lower.begin()->second.active};
  }

 private:
  /// Each step of the count stands for a state of its own, so too many steps settle the matter.
  bool is_cut_short(double steps) {
    at_least_ = std::max(at_least_, steps);
    is_cut_short_ = is_cut_short_ || steps > state_limit;
    return is_cut_short_;
  }

  /// Any class can fill its own room, and all can take an equal share of the common one at once.
  double states_in_a_box() {
    const auto classes = static_cast<double>(scenario_.classes.size());
    double box = 1;
    double longest = 0;
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) {
      const double room = class_room(scenario_, k);
      const double share =
          std::min(places_, space_ / minimum(scenario_.classes[k].volume)) / classes;
      box *= 1 + std::min(room, std::floor(share));
      longest = std::max(longest, room);
    }
    is_cut_short(std::max(box, longest));
    return at_least_;
  }

  /// In ascending order of length.
  std::vector<QueueGroup> queue_groups(std::size_t k) {
    const std::vector<Atom> atoms = counted_volumes(scenario_, k);
    std::vector<QueueGroup> groups;
    std::map<double, double> by_volume = {{0, 1}};
    double steps = 0;
    const double room = class_room(scenario_, k);
    for (double length = 0; !by_volume.empty(); ++length) {
      std::map<double, double> longer;
      for (const auto& [volume, queues] : by_volume) {
        groups.push_back({length, volume, queues});
        for (auto atom = atoms.begin(); length < room && atom != atoms.end(); ++atom) {
          if (volume + atom->value > space_) break;
          if (is_cut_short(queues > astronomical ? queues : ++steps)) return groups;
          longer[atoms.size() > 1 ? rounded(volume + atom->value) : (length + 1) * atom->value] +=
              queues;
        }
      }
      by_volume = std::move(longer);
    }
    return groups;
  }

  /// Downwards, so that sums which differ only by rounding mostly meet and nothing stops fitting.
  static double rounded(double volume) {
    int exponent = 0;
    const double fraction = std::frexp(volume, &exponent);
    return std::ldexp(std::floor(std::ldexp(fraction, 32)), exponent - 32);
  }

  const Scenario& scenario_;
  double space_;
  double places_;
  double at_least_ = 0;
  bool is_cut_short_ = false;
};

}  // namespace

StateCount count_states(const Scenario& scenario) { return Counter(scenario).count(); }

}  // namespace switchq::analytic::markov

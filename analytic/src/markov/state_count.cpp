// Counts states class by class, from the highest down, keeping only what the classes so far take.
#include "markov/state_count.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "common/arrivals.hpp"
#include "common/room.hpp"
#include "markov/state_space.hpp"

namespace switchq::analytic::markov {
namespace {

/// Counting on from here would tell the reader nothing more.
constexpr double astronomical = 1e15;

/// So many sequences of one class's volumes have this length and sum.
struct QueueGroup {
  double length = 0;
  double volume = 0;
  double queues = 0;
};

/// What some classes take of the system.
struct Taken {
  double places = 0;
  double volume = 0;
  double servers = 0;
  /// Somebody has no server, so all servers must end up taken.
  bool waits = false;
  auto operator<=>(const Taken&) const = default;
};

/// In how many ways the phases and flags of one class can stand.
class ClassWays {
 public:
  ClassWays(const Model& model, std::size_t k)
      : has_switches_(model.has_switches),
        is_ordered_(model.classes[k].can_be_interrupted),
        service_(static_cast<double>(model.classes[k].service.phases.size())) {
    const ClassModel& of_class = model.classes[k];
    const Preemption rules = model.scenario.preemption;
    if (is_ordered_ && rules.service == ServiceRule::resume) {
      const bool rejoins = !of_class.tells_who_has_begun && of_class.service.start.size() == 1 &&
                           (model.servers == 1 || service_ == 1);
      interrupted_ = service_ - (rejoins ? 1 : 0);
    } else if (is_ordered_ && rules.service == ServiceRule::repeat) {
      interrupted_ = of_class.tells_who_has_begun ? 1 : 0;
    }
    const auto phases = static_cast<double>(of_class.switches.phases.size());
    const double origins =
        model.remembers_last_class ? static_cast<double>(model.classes.size() + 1) : 1;
    switching_ = phases * origins;
    if (k > 0 && rules.switchover == SwitchRule::resume && phases > 0) {
      const std::vector<Step>& usual = of_class.switches.starts.back();
      const bool can_be_fresh = !usual.empty() && of_class.is_fresh_switch(usual[0].phase);
      standing_switch_ = phases + (can_be_fresh ? 0 : 1);
    }
    can_be_owed_ = has_switches_ && is_ordered_ && rules.service == ServiceRule::loss;
    debts_ = can_be_owed_ && of_class.can_leave_waiting ? 2 : 1;
  }

  [[nodiscard]] bool can_be_owed() const { return can_be_owed_; }

  /// With `length` customers and `own` servers, below classes that have `above` servers.
  [[nodiscard]] double of(double length, double own, double above) const {
    return has_switches_ ? with_switches(length, own, above) : without_switches(length, own, above);
  }

 private:
  [[nodiscard]] double with_switches(double length, double own, double above) const {
    if (length == 0 && own == 0) return 1 + (can_be_owed_ && above > 0 ? standing_switch_ : 0);
    if (length == 0) return switching_;
    const double not_served = (1 + interrupted_) * debts_;
    return own > 0 ? service_ + switching_ * not_served : standing_switch_ * not_served;
  }

  [[nodiscard]] double without_switches(double length, double own, double above) const {
    double serving = 1;
    if (is_ordered_) {
      serving = std::pow(service_, own);
    } else {  // the ways to share `own` like customers out among the phases
      const double more = std::max(own, service_ - 1);
      for (double i = 1; i <= std::min(own, service_ - 1) && serving < astronomical; ++i) {
        serving *= (more + i) / i;
      }
    }
    // From none up to `most` are interrupted: a geometric sum.
    const double most = std::min(length - own, above);
    if (interrupted_ == 1) return serving * (most + 1);
    return serving * (std::pow(interrupted_, most + 1) - 1) / (interrupted_ - 1);
  }

  bool has_switches_;
  bool is_ordered_;
  /// The ways of one customer in service, and of one who is interrupted.
  double service_;
  double interrupted_ = 0;
  /// The ways of the switch to the class while it is under way, and while it is not.
  double switching_ = 0;
  double standing_switch_ = 1;
  bool can_be_owed_ = false;
  double debts_ = 1;
};

class Counter {
 public:
  explicit Counter(const Model& model)
      : model_(model),
        scenario_(model.scenario),
        places_(places_in(scenario_.capacity)),
        servers_(static_cast<double>(model.servers)),
        can_wait_(system_room(scenario_) > servers_ || model.has_switches) {
    for (const CustomerClass& customers : scenario_.classes) {
      const double most = std::min(volume_room(scenario_), with_slack(customers.volume_threshold));
      space_ = std::max(space_, most);
      space_open_to_all_ = std::min(space_open_to_all_, most);
    }
  }

  StateCount count() {
    is_cut_short(states_in_a_box());
    std::map<Taken, double> ways = {{{}, 1}};
    for (std::size_t k = 0; k < model_.classes.size() && !is_cut_short_; ++k) {
      ways = with_class(ways, k);
    }
    if (is_cut_short_) return {at_least_, true};
    double states = 0;
    for (const auto& [taken, count] : ways) states += count;
    if (model_.has_switches && scenario_.idle.rule != IdleRule::reset) states += idle_ways();
    states = states * arrival_phase_count(scenario_) - 1;
    return states < astronomical ? StateCount{states} : StateCount{astronomical, true};
  }

 private:
  std::map<Taken, double> with_class(const std::map<Taken, double>& higher, std::size_t k) {
    const std::vector<QueueGroup> groups = queue_groups(k);
    const ClassWays ways(model_, k);
    const bool is_last = k + 1 == model_.classes.size();
    const bool may_leave_servers =
        can_wait_ && !is_last && scenario_.preemption.service == ServiceRule::none;
    std::map<Taken, double> all;
    double steps = 0;
    for (const auto& [above, count] : higher) {
      for (const auto& [length, volume, queues] : groups) {
        if (above.places + length > places_) break;
        if (above.volume + volume > space_) continue;
        const double free = servers_ - above.servers;
        const double most = std::min(std::max(length, ways.can_be_owed() ? 1.0 : 0.0), free);
        for (double own = may_leave_servers ? 0 : std::min(length, free); own <= most; ++own) {
          if (is_cut_short(++steps)) return {};
          const Taken taken = {scenario_.capacity ? above.places + length : 0,
                               space_ < unbounded ? rounded(above.volume + volume) : 0,
                               can_wait_ ? above.servers + own : 0, above.waits || own < length};
          if (is_last && taken.waits && taken.servers < servers_) continue;
          all[is_last ? Taken{} : taken] += count * queues * ways.of(length, own, above.servers);
        }
      }
    }
    return all;
  }

  /// An empty system may face any class, or none, or be switching ahead.
  [[nodiscard]] double idle_ways() const {
    const auto classes = static_cast<double>(model_.classes.size());
    if (model_.idle_class == unset) return 2 * classes;
    return ClassWays(model_, model_.idle_class).of(0, 1, 0);
  }

  /// Each step of the count stands for a state of its own, so too many steps settle the matter.
  bool is_cut_short(double steps) {
    at_least_ = std::max(at_least_, steps);
    is_cut_short_ = is_cut_short_ || steps > state_limit;
    return is_cut_short_;
  }

  /// A lower bound: any class can fill its own room, and all can take an equal share of the common
  /// one at once.
  [[nodiscard]] double states_in_a_box() const {
    const auto classes = static_cast<double>(model_.classes.size());
    double box = 1;
    double longest = 0;
    for (const ClassModel& of_class : model_.classes) {
      const double least = of_class.volumes.front().value;
      const double share = std::min(places_, least > 0 ? space_open_to_all_ / least : unbounded);
      box *= 1 + std::min(of_class.room, std::floor(share / classes));
      longest = std::max(longest, of_class.room);
    }
    return std::max(box, longest);
  }

  /// In ascending order of length.
  std::vector<QueueGroup> queue_groups(std::size_t k) {
    const std::vector<Atom>& atoms = model_.classes[k].volumes;
    const double space = volume_room(scenario_, k);
    std::vector<QueueGroup> groups;
    std::map<double, double> by_volume = {{0, 1}};
    double steps = 0;
    for (double length = 0; !by_volume.empty(); ++length) {
      std::map<double, double> longer;
      for (const auto& [volume, queues] : by_volume) {
        groups.push_back({length, volume, queues});
        for (const Atom& atom : atoms) {
          if (length == model_.classes[k].room || volume + atom.value > space) break;
          if (is_cut_short(queues > astronomical ? queues : ++steps)) return groups;
          longer[atoms.size() > 1 ? rounded(volume + atom.value) : (length + 1) * atom.value] +=
              queues;
        }
      }
      by_volume = std::move(longer);
    }
    return groups;
  }

  /// To 32 bits, so that sums which differ only by rounding mostly meet. Downwards, so that nothing
  /// stops fitting.
  static double rounded(double volume) {
    int exponent = 0;
    const double fraction = std::frexp(volume, &exponent);
    return std::ldexp(std::floor(std::ldexp(fraction, 32)), exponent - 32);
  }

  const Model& model_;
  const Scenario& scenario_;
  double places_;
  double servers_;
  bool can_wait_;
  /// The most volume that is ever held, and how much of it no threshold reserves.
  double space_ = 0;
  double space_open_to_all_ = unbounded;
  double at_least_ = 0;
  bool is_cut_short_ = false;
};

}  // namespace

StateCount count_states(const Model& model) { return Counter(model).count(); }

}  // namespace switchq::analytic::markov

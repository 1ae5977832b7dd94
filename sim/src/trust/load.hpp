// The one summary of a scenario's load, from which every check foresees what a run may miss. It is
// rough, and no estimate depends on it. Its formulas are ours (docs/simulation.md, "Warnings").
#pragma once

#include <array>
#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

#include "trust/burstiness.hpp"

namespace switchq::sim {

/// Entry n is the sum of time^n over the times that arrive per unit time, in order of magnitude.
using WorkMoments = std::array<double, 7>;

/// What one class, or the first few together, ask of the servers.
struct Demand {
  /// Customers per unit time.
  double rate = 0;
  /// The share of all servers' time that goes to services, repeated and cut ones included.
  double load = 0;
  /// The variance of the service time that arrives in a long time, per unit time and server².
  double work_variance = 0;
  /// Of services and switches, as if each customer needed a switch.
  WorkMoments moments{};
  double arrival_memory = 0;
  bool has_unbounded_room = true;

  /// By how much the backlog behind a long service prolongs it: 1 / (1 − load).
  [[nodiscard]] double stretch() const;
};

struct ClassLoad {
  Demand own;
  WorkMoments switch_moments{};
  /// The share of time that its switches would take if its queue never ran empty.
  double switching_under_backlog = 0;
  /// How many of the class can pile up, given its limits and its patience; may be infinite.
  double places = 0;
  Burstiness burstiness;
  /// The classes before this index are served ahead of it.
  std::size_t ahead = 0;
  /// The classes before this index, itself among them, can delay it or take its room.
  std::size_t delaying = 0;
};

class Load {
 public:
  explicit Load(const Scenario& scenario);

  /// The system sees what its last class does.
  [[nodiscard]] const ClassLoad& of(std::optional<std::size_t> k) const {
    return k ? classes_[*k] : classes_.back();
  }
  [[nodiscard]] const Demand& of_first(std::size_t count) const { return sums_[count]; }
  [[nodiscard]] const Demand& delaying(std::optional<std::size_t> k) const {
    return of_first(of(k).delaying);
  }

 private:
  std::vector<ClassLoad> classes_;
  std::vector<Demand> sums_;
};

/// The largest volume with which a customer of the class is admitted; may be infinite.
double largest_admitted_volume(const Scenario& scenario, std::size_t k);

/// The mean time of all attempts at a time that starts afresh at each interruption.
double time_of_all_attempts(const Distribution& time, double interruption_rate);

/// The rate at which a switch to the class starts afresh.
double rate_of_switch_repeats(const Scenario& scenario, std::size_t k);

/// The mean time of a switch to the class, with all its attempts.
double usual_switch(const Scenario& scenario, std::size_t k);

}  // namespace switchq::sim

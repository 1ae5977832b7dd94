// One level of the recursion: class k, and what classes 1..k-1 do to it.
//
// The unknown of level k is its delay Λ_k(s) = σ_k (1 - π_k(s)). A unit of time, stretched by the
// busy periods of that level that it lets in, has the transform exp(-s - Λ_k(s)). In this form
// every formula is a sum of positive terms, so nothing cancels at small s.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <switchq/scenario.hpp>

#include "transform/levels/activity.hpp"

namespace switchq::analytic::transform {

struct Level {
  /// λ_k and σ_{k-1}.
  double rate = 0;
  double higher_rate = 0;
  Activity switching;
  Activity serving;

  /// Whether a busy period of this level may never end. Set with the moments, as is the next.
  bool is_overloaded = false;
  /// E Π̄_k, for a first guess.
  double class_period_mean = infinity;

  [[nodiscard]] double total_rate() const { return higher_rate + rate; }
  /// Whether Λ_k(s) needs Λ_{k-1} at s + λ_k too.
  [[nodiscard]] bool has_side_branch() const { return rate > 0 && switching.takes_time(); }
  [[nodiscard]] double cost() const { return 1 + switching.cost() + serving.cost(); }
};

/// Whether a service time is kept through interruptions and is the sum of two random terms.
bool keeps_two_random_terms(const Scenario& scenario, std::size_t k);

/// Under `none` these are the levels of `resume`, which has the same busy period.
std::vector<Level> levels_of(const Scenario& scenario, Work& work);

/// A function's value and derivative.
template <class T>
struct Tangent {
  T value{};
  T slope{};
  /// Of the value.
  double error = 0;

  [[nodiscard]] Uncertain<T> uncertain() const { return {value, error}; }
};

/// The complements 1 - ν_k and 1 - h_k at one argument.
template <class T>
struct Cycles {
  Tangent<T> switching;
  Tangent<T> serving;
  /// The clock of the service: s + σ_{k-1} (1 - π_{k-1} ν_k).
  Tangent<T> service_clock;
};

/// `higher` is Λ_{k-1}(s).
template <class T>
Cycles<T> cycles_at(const Level& level, T s, const Tangent<T>& higher) {
  const auto complete = [&](const Activity& activity, const Tangent<T>& clock) -> Tangent<T> {
    if (clock.value == 0.0) return {};
    const Cycle<T> cycle = activity.cycle(s, clock.value);
    return {cycle.complement, cycle.by_argument + cycle.by_clock * clock.slope,
            cycle.error + magnitude(cycle.by_clock) * clock.error};
  };
  const Tangent<T> clock{s + higher.value, 1.0 + higher.slope, higher.error};
  const Tangent<T> switching = complete(level.switching, clock);
  // σ_{k-1} π_{k-1}: the rate of the interruptions that end, each with a switch back.
  const T returns = level.higher_rate - higher.value;
  const Tangent<T> service_clock{
      clock.value + returns * switching.value,
      clock.slope - higher.slope * switching.value + returns * switching.slope,
      higher.error * magnitude(1.0 - switching.value) + magnitude(returns) * switching.error};
  return {switching, complete(level.serving, service_clock), service_clock};
}

/// All that the equations of level k give at one s.
template <class T>
struct LevelSolution {
  /// Λ_k(s).
  Tangent<T> delay;
  /// Λ_{k-1}(s + λ_k), if the level has a side branch.
  Tangent<T> side;
  /// 1 - π̄_k(s).
  Uncertain<T> class_period;
};

}  // namespace switchq::analytic::transform

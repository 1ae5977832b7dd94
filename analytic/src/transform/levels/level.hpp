// One level of the recursion: class k, and what classes 1..k-1 do to it.
//
// The unknown of level k is its delay Λ_k(s) = σ_k (1 - π_k(s)). A unit of time, stretched by the
// busy periods of that level that it lets in, has the transform exp(-s - Λ_k(s)). In this form
// every formula is a sum of positive terms, so nothing cancels at small s.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include <switchq/scenario.hpp>

#include "transform/levels/activity.hpp"

namespace switchq::analytic::transform {

/// Who is served next. A lone class counts as preemptive, as every order is the same for it.
enum class Order { preemptive, non_preemptive, fifo };

Order order_of(const Scenario& scenario);

struct Level {
  /// λ_k and σ_{k-1}.
  double rate = 0;
  double higher_rate = 0;
  Activity switching;
  Activity serving;
  /// Whether a service runs to its end before the higher classes get their turn: the rule `none`.
  bool is_protected = false;
  /// The classes below, if services are protected.
  std::span<const Level> lower;
  /// Of one pass through the level, in the units of `Work`.
  double unit_cost = 0;

  /// Whether a busy period of this level may never end. Set with the moments, as is the next.
  bool is_overloaded = false;
  /// E Π̄_k, for a first guess.
  double class_period_mean = infinity;

  [[nodiscard]] double total_rate() const { return higher_rate + rate; }
  /// Whether Λ_k(s) needs Λ_{k-1} at s + λ_k too.
  [[nodiscard]] bool has_side_branch() const { return rate > 0 && switching.takes_time(); }
  /// Whether a protected service can be followed by higher classes, and then by a switch back.
  [[nodiscard]] bool switches_back() const {
    return is_protected && higher_rate > 0 && switching.takes_time();
  }
  [[nodiscard]] double cost() const { return unit_cost; }
};

/// Whether a service time is kept through interruptions and is the sum of two random terms.
bool keeps_two_random_terms(const Scenario& scenario, std::size_t k);

/// Whether some of these levels have both protected services and a switchover. If so, a level needs
/// more of the one above it than Λ, and cannot be replaced by a table of that.
bool has_protected_switches(std::span<const Level> levels);

/// Under `fifo` these are the levels of `resume`, which has the same busy period.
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

/// All that the equations of level k give at one s.
template <class T>
struct LevelSolution {
  /// Λ_k(s).
  Tangent<T> delay;
  /// Λ_{k-1}(s + λ_k), if the level has a side branch.
  Tangent<T> side;
  /// 1 - π̄_k(s).
  Uncertain<T> class_period;
  /// The `stretched_service` of each lower class, from the lowest up. Empty while Λ_k gives them.
  std::vector<Tangent<T>> services;
};

/// The complement of a complete activity, from its clock.
template <class T>
Tangent<T> completed(const Activity& activity, T s, const Tangent<T>& clock) {
  if (clock.value == 0.0) return {};
  const Cycle<T> cycle = activity.cycle(s, clock.value);
  return {cycle.complement, cycle.by_argument + cycle.by_clock * clock.slope,
          cycle.error + magnitude(cycle.by_clock) * clock.error};
}

/// 1 minus the transform of a protected service of `level`, together with the time to clear the
/// classes of `higher` after it.
template <class T>
Tangent<T> stretched_service(const Level& level, T s, const LevelSolution<T>& higher) {
  if (!higher.services.empty()) return higher.services[level.lower.size()];
  const Tangent<T>& delay = higher.delay;
  return completed(level.serving, s, Tangent<T>{s + delay.value, 1.0 + delay.slope, delay.error});
}

/// A protected service is followed by a switch back if a higher class came during it.
template <class T>
Tangent<T> protected_cycle(const Level& level, T s, const LevelSolution<T>& higher,
                           const Tangent<T>& switching) {
  const Tangent<T> stretched = stretched_service(level, s, higher);
  if (!level.switches_back()) return stretched;
  const Lst<T> alone = level.serving.redrawn_lst(s + level.higher_rate);
  const T disturbed = alone.complement - stretched.value;
  return {stretched.value + disturbed * switching.value,
          stretched.slope + (alone.slope - stretched.slope) * switching.value +
              disturbed * switching.slope,
          stretched.error * magnitude(1.0 - switching.value) +
              alone.complement_error * magnitude(switching.value) +
              magnitude(disturbed) * switching.error};
}

/// `above` is the solution of level k - 1 at s.
template <class T>
Cycles<T> cycles_at(const Level& level, T s, const LevelSolution<T>& above) {
  const Tangent<T>& higher = above.delay;
  const Tangent<T> clock{s + higher.value, 1.0 + higher.slope, higher.error};
  const Tangent<T> switching = completed(level.switching, s, clock);
  if (level.is_protected) return {switching, protected_cycle(level, s, above, switching), clock};
  // σ_{k-1} π_{k-1}: the rate of the interruptions that end, each with a switch back.
  const T returns = level.higher_rate - higher.value;
  const Tangent<T> service_clock{
      clock.value + returns * switching.value,
      clock.slope - higher.slope * switching.value + returns * switching.slope,
      higher.error * magnitude(1.0 - switching.value) + magnitude(returns) * switching.error};
  return {switching, completed(level.serving, s, service_clock), service_clock};
}

/// What the switches take from the transform of a class period: 1 - ν(u) under preemption.
template <class T>
struct Opening {
  T value{};
  /// Its derivatives by u and by the side point s + λ.
  T by_u{};
  T by_side{};
  double error = 0;
};

/// After a protected service that empties its class there is no switch back, which gives some of
/// the opening switch's cost back: docs/transforms.md, "Services that are not interrupted".
template <class T>
Opening<T> opening_of(const Level& level, const Tangent<T>& switching, T side_point,
                      const LevelSolution<T>& side) {
  const T n = switching.value;
  if (!level.switches_back() || level.rate == 0) return {n, switching.slope, {}, switching.error};
  const Lst<T> alone = level.serving.redrawn_lst(side_point + level.higher_rate);
  const Tangent<T> stretched = stretched_service(level, side_point, side);
  const T whole = 1.0 - stretched.value;
  const T divisor = whole * (1.0 - n) + alone.value * n;
  // The factor that the opening multiplies is as small as the divisor, so any value will do.
  if (magnitude(divisor) <= 8 * (stretched.error + switching.error + epsilon))
    return {n, {}, {}, 2};
  const T inverse = reciprocal(divisor);
  const T by_n = alone.value * inverse * whole * inverse;
  const T common = n * (1.0 - n) * inverse * inverse;
  return {alone.value * n * inverse, by_n * switching.slope,
          common * (alone.value * stretched.slope - whole * alone.slope),
          magnitude(by_n) * (switching.error + 4 * epsilon * magnitude(n)) +
              magnitude(common) * (magnitude(alone.value) * (stretched.error + epsilon) +
                                   magnitude(whole) * alone.value_error)};
}

}  // namespace switchq::analytic::transform

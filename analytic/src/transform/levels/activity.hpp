// A switch or a service with all its interruptions: ν_k and h_k in Mishkoy (2008), (5) and (6).
#pragma once

#include <optional>
#include <vector>

#include "distributions/law.hpp"
#include "distributions/lst.hpp"

namespace switchq::analytic::transform {

enum class Interruption { resume, repeat, abandon };

/// The transform of a cycle depends on its argument s and on the `clock`
/// s + σ(1 - transform of one interruption), the exponent that a unit of the activity's time has.
template <class T>
struct Cycle {
  /// 1 - ν_k or 1 - h_k.
  T complement{};
  /// Its partial derivatives.
  T by_argument{};
  T by_clock{};
  double error = 0;
};

/// Near s = 0 the complement is work × clock - square × clock² / 2 + drift × s × clock.
struct CycleMoments {
  /// The mean time that the server spends on the activity itself: c̃_k or β̃_k.
  Real work;
  Real square;
  Real drift;
};

class Activity {
 public:
  /// The time is the sum of independent terms. Under `repeat`, `kept` stays the same in every
  /// attempt and the others are drawn again. `interruption_rate` is σ_{k-1}.
  Activity(std::vector<Law> redrawn, std::optional<Law> kept, Interruption rule,
           double interruption_rate);

  [[nodiscard]] bool takes_time() const { return !redrawn_.empty() || kept_; }
  [[nodiscard]] bool can_be_abandoned() const { return rule_ == Interruption::abandon; }
  [[nodiscard]] double cost() const;
  [[nodiscard]] std::vector<const Law*> terms() const;
  [[nodiscard]] double probability_of_zero() const;

  template <class T>
  [[nodiscard]] Cycle<T> cycle(T s, T clock) const;

  [[nodiscard]] CycleMoments moments() const;

  /// E[work × the last term], which must be the kept one under `repeat`.
  [[nodiscard]] Real work_times_last_term() const;

  /// The transform of the time without interruptions, but for a kept term.
  template <class T>
  [[nodiscard]] Lst<T> redrawn_lst(T s) const;

 private:
  std::vector<Law> redrawn_;
  std::optional<Law> kept_;
  Interruption rule_;
  double rate_;
};

}  // namespace switchq::analytic::transform

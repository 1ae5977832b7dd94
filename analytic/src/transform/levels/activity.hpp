// A switch or a service with all its interruptions: ν_k and h_k in Mishkoy (2008), (5) and (6).
#pragma once

#include <optional>
#include <vector>

#include "distributions/law.hpp"
#include "distributions/lst.hpp"
#include "transform/levels/expansion.hpp"

namespace switchq::analytic::transform {

enum class Interruption { resume, repeat, abandon };

/// How many moments of the periods are worked out. The third takes quadrature.
enum class Moments { two, three };

/// The transform of a cycle depends on its argument s and on its *clock*. A unit of the activity's
/// time, with the interruptions that it lets in, has the transform exp(-clock).
template <class T>
struct Cycle {
  /// 1 - ν_k or 1 - h_k.
  T complement{};
  /// Its partial derivatives.
  T by_argument{};
  T by_clock{};
  double error = 0;
};

/// With y for the clock, the complement near s = 0 is
///
///   (work + drift s + bend s² / 2) y - (square + square_drift s) y² / 2 + cube y³ / 6.
struct CycleMoments {
  /// The mean time that the server spends on the activity itself: c̃_k or β̃_k.
  Real work;
  Real square;
  Real drift;
  /// These are 0 unless three moments are wanted.
  Real cube;
  Real square_drift;
  Real bend;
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

  [[nodiscard]] CycleMoments moments(Moments wanted) const;

  /// 1 - `redrawn_lst`(point + s), for a positive point.
  [[nodiscard]] Expansion complement_near(double point, Moments wanted) const;

  /// The mean work if every attempt takes this time.
  [[nodiscard]] double work_for(double time) const;

  /// E[work × the last term], which must be the kept one under `repeat`.
  [[nodiscard]] Real work_times_last_term() const;

  /// The transform of the time without interruptions, but for a kept term.
  template <class T>
  [[nodiscard]] Lst<T> redrawn_lst(T s) const;

 private:
  [[nodiscard]] CycleMoments two_moments() const;

  std::vector<Law> redrawn_;
  std::optional<Law> kept_;
  Interruption rule_;
  double rate_;
};

}  // namespace switchq::analytic::transform

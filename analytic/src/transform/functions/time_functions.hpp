// The distribution functions, quantiles and transient functions of a system.
#pragma once

#include <vector>

#include "transform/functions/inversion.hpp"
#include "transform/functions/sojourns.hpp"
#include "transform/functions/states.hpp"

namespace switchq::analytic::transform {

enum class Transient { switching, serving, number };

class TimeFunctions {
 public:
  TimeFunctions(System& system, Sojourns& sojourns);
  TimeFunctions(const TimeFunctions&) = delete;
  TimeFunctions& operator=(const TimeFunctions&) = delete;

  Real busy_period_cdf(double time);

  /// For stable classes.
  Real sojourn_cdf(std::size_t k, double time);
  Real sojourn_quantile(std::size_t k, double level);

  /// From an empty start.
  Real idle(double time);
  Real transient(Transient function, std::size_t k, double time);

 private:
  using Samples = std::vector<Uncertain<Complex>>;

  Samples system_transforms(Complex s);
  Samples sojourn_transforms(Complex s);
  Samples class_transforms(Complex s);
  [[nodiscard]] Inversion inversion_of(Samples (TimeFunctions::*transforms)(Complex));
  /// Of the classes that can delay class k.
  const LatticeSpan& span(std::size_t k);

  System* system_;
  Sojourns* sojourns_;
  ComplexSolver solver_;
  /// For the classes above the last stable one.
  ComplexSolver sojourn_solver_;
  std::vector<LatticeSpan> spans_;
  Inversion of_system_;
  Inversion of_sojourns_;
  Inversion of_classes_;
};

}  // namespace switchq::analytic::transform

// The distribution functions, quantiles and transient functions of a system.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "transform/functions/inversion.hpp"
#include "transform/functions/sojourns.hpp"
#include "transform/functions/states.hpp"

namespace switchq::analytic::transform {

enum class Transient { switching, serving, number };
enum class Period { service_cycle, switch_cycle, class_period, busy_period };
enum class JointLaw { pgf, pmf };

class TimeFunctions {
 public:
  using Points = std::vector<std::vector<double>>;

  TimeFunctions(System& system, Sojourns& sojourns);
  TimeFunctions(const TimeFunctions&) = delete;
  TimeFunctions& operator=(const TimeFunctions&) = delete;

  /// A level's busy period needs arrivals in that level.
  Real period_cdf(Period period, std::size_t k, double time);

  /// For stable classes.
  Real cdf(Until end, std::size_t k, double time);
  Real quantile(Until end, std::size_t k, double level);

  // From an empty start.
  Real idle(double time);
  Real transient(Transient function, std::size_t k, double time);
  /// At one of `points`, which must be the same list in every call for this law.
  Real transient_joint(JointLaw law, const Points& points, std::size_t point, double time);

 private:
  using Samples = std::vector<Uncertain<Complex>>;

  Samples system_transforms(Complex s);
  Samples period_transforms(Complex s);
  Samples sojourn_transforms(Until end, Complex s);
  Samples class_transforms(Complex s);
  Samples joint_transforms(JointLaw law, const Points& points, Complex s);

  [[nodiscard]] Inversion inversion_of(Inversion::Transforms transforms) const;
  [[nodiscard]] Real period_probability_of_zero(Period period, std::size_t k) const;
  /// Of the classes that can delay class k.
  const LatticeSpan& span(std::size_t k);

  System* system_;
  Sojourns* sojourns_;
  ComplexSolver solver_;
  /// For the classes above the last stable one.
  ComplexSolver sojourn_solver_;
  std::vector<LatticeSpan> spans_;
  Inversion of_system_;
  Inversion of_periods_;
  Inversion of_waits_;
  Inversion of_sojourns_;
  Inversion of_classes_;
  std::map<JointLaw, Inversion> of_joint_laws_;
};

}  // namespace switchq::analytic::transform

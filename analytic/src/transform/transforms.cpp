#include <switchq/transforms.hpp>

#include <fmt/format.h>

#include "common/room.hpp"
#include "transform/levels/complex_solver.hpp"
#include "transform/levels/system.hpp"
#include "transform/transform.hpp"

namespace switchq {
namespace analytic::transform {
namespace {

Scenario with_transforms(const Scenario& scenario) {
  Scenario system = without_unreachable_limits(resolve(scenario));
  const Applicability verdict = applicability(transform_method(), system);
  if (!verdict.applies) throw InputError("the transforms do not apply: " + verdict.reason);
  if (order_of(system) != Order::preemptive) {
    throw InputError("the transforms do not apply: services are not interrupted");
  }
  return system;
}

template <class Solver, class T>
std::vector<ClassTransforms> published(std::span<const Level> levels, Solver& solver, T s) {
  const auto value = [](const Uncertain<T>& complement) {
    const bool is_known = complement.is_finite() && !std::isnan(complement.error);
    return TransformValue{complement.value, is_known ? complement.error : infinity};
  };
  std::vector<ClassTransforms> classes;
  for (const ClassComplements<T>& own : complements_at(levels, solver, s)) {
    const double rate = levels[classes.size()].total_rate();
    classes.push_back({value(own.service_cycle), value(own.switch_cycle), value(own.class_period)});
    if (rate > 0) classes.back().busy_period = value(own.delay / rate);
  }
  return classes;
}

}  // namespace
}  // namespace analytic::transform

struct Transforms::Solvers {
  explicit Solvers(const Scenario& scenario)
      : system(analytic::transform::with_transforms(scenario)),
        complex(system.levels(), system.work()) {}

  analytic::transform::System system;
  analytic::transform::ComplexSolver complex;
};

Transforms::Transforms(const Scenario& scenario) : solvers_(std::make_unique<Solvers>(scenario)) {}
Transforms::Transforms(Transforms&&) noexcept = default;
Transforms& Transforms::operator=(Transforms&&) noexcept = default;
Transforms::~Transforms() = default;

std::vector<ClassTransforms> Transforms::at(std::complex<double> s) {
  if (s.real() < 0 || !std::isfinite(std::abs(s))) {
    throw InputError(
        fmt::format("s must be finite with Re s >= 0, not {}{:+}i", s.real(), s.imag()));
  }
  const auto levels = solvers_->system.levels();
  if (s.imag() == 0) {
    return analytic::transform::published(levels, solvers_->system.real(), s.real());
  }
  solvers_->complex.focus({s});
  return analytic::transform::published(levels, solvers_->complex, s);
}

}  // namespace switchq

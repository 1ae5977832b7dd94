// The transforms of Mishkoy (2008) at real and complex s. docs/transforms.md gives the methods.
#pragma once

#include <complex>
#include <memory>
#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq {

struct TransformValue {
  /// 1 minus the transform. It keeps its relative accuracy where the transform is close to 1.
  std::complex<double> complement;
  /// Absolute, of `complement`. Infinite if no value could be found.
  double error_estimate = 0;

  [[nodiscard]] std::complex<double> value() const { return 1.0 - complement; }
};

/// The Laplace–Stieltjes transforms of the periods of class k, which docs/model.md defines.
struct ClassTransforms {
  /// h_k.
  TransformValue service_cycle;
  /// ν_k.
  TransformValue switch_cycle;
  /// π̄_k.
  TransformValue class_period;
  /// π_k, of classes 1..k. Empty if none of them has arrivals.
  std::optional<TransformValue> busy_period;
};

/// It keeps tables between calls, so one object serves one thread.
class Transforms {
 public:
  /// Throws `InputError` unless there is one server with preemption and unbounded room.
  explicit Transforms(const Scenario& scenario);
  Transforms(Transforms&&) noexcept;
  Transforms& operator=(Transforms&&) noexcept;
  ~Transforms();

  /// For every class, stable or not. Throws `InputError` unless s is finite and Re s ≥ 0.
  std::vector<ClassTransforms> at(std::complex<double> s);

 private:
  struct Solvers;
  std::unique_ptr<Solvers> solvers_;
};

}  // namespace switchq

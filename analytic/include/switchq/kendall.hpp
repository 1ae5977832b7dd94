// Kendall's equation π(s) = β(s + λ - λπ(s)) for the busy period of M/G/1, by the iterations of
// Bejan (2006) and by Newton's method. docs/transforms.md compares them.
#pragma once

#include <memory>
#include <vector>

#include <switchq/distribution.hpp>

namespace switchq {

/// The smallest root at one s.
struct KendallRoot {
  /// 1 - π(s).
  double complement = 0;
  /// Absolute. It may exceed the tolerance if the iterations ran out or rounding stopped them.
  double error_estimate = 0;
  /// How often β was evaluated.
  long evaluations = 0;

  [[nodiscard]] double value() const { return 1 - complement; }
};

/// It keeps tables between calls, so one object serves one thread. Everything here takes s ≥ 0 at
/// any load, and throws `InputError` on bad arguments.
class KendallEquation {
 public:
  /// The four iterations give up after this many evaluations, which they can need near load 1.
  static constexpr long most_evaluations = 10'000'000;

  KendallEquation(double arrival_rate, const Distribution& service);
  KendallEquation(KendallEquation&&) noexcept;
  KendallEquation& operator=(KendallEquation&&) noexcept;
  ~KendallEquation();

  /// Iterates from π = 0 until a step is below `tolerance`. The error can be far larger than that
  /// step, and `error_estimate` says how large.
  KendallRoot plain(double s, double tolerance);

  /// Iterates from below and from above until the two are within 2 × `tolerance`. The root is then
  /// guaranteed to lie within `error_estimate` of the result.
  KendallRoot two_sided(double s, double tolerance);

  /// The same at ascending points, each started from the bracket that the two before it give.
  std::vector<KendallRoot> along_grid(const std::vector<double>& points, double tolerance);

  /// The plain iteration at ascending points, each started where the two before it point: midway
  /// between the last root and the line through the last two, as in (18) of Bejan (2006).
  std::vector<KendallRoot> extrapolated(const std::vector<double>& points, double tolerance);

  /// The fastest. It solves to rounding, with relative accuracy in 1 - π.
  KendallRoot newton(double s);

 private:
  class Equation;
  std::unique_ptr<Equation> equation_;
};

}  // namespace switchq

// Finds the estimates that heavy tails make unreliable. A sample cannot show this by itself: what
// is wrong with it is the long service that it lacks.
#pragma once

#include <array>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::sim {

class TailCheck {
 public:
  explicit TailCheck(const Scenario& scenario);

  /// Distrusts a stationary estimate from a run of this length, if need be.
  void judge(Estimate& estimate, double elapsed_time) const;

 private:
  /// Σ arrival rate × E work^n, for n = 1, 2 and 4.
  using Moments = std::array<double, 3>;

  [[nodiscard]] bool misses_rare_waits(const Estimate& estimate, const Moments& moments,
                                       double elapsed_time) const;
  [[nodiscard]] int power_averaged(const Quantity& quantity) const;

  const Scenario& scenario_;
  /// For each class, over the classes that can delay it; then for the system.
  std::vector<Moments> moments_;
};

}  // namespace switchq::sim

// Stationary sojourn times: their means and their transforms.
#pragma once

#include <vector>

#include "transform/levels/system.hpp"

namespace switchq::analytic::transform {

/// With preemption or (if there are no switchovers) without it.
class Sojourns {
 public:
  Sojourns(System& system, bool is_preemptive);

  [[nodiscard]] bool is_preemptive() const { return is_preemptive_; }
  /// How many classes, from the first, have a stationary sojourn time.
  [[nodiscard]] std::size_t stable_count() const { return stable_count_; }

  /// From admission until the service first starts.
  [[nodiscard]] Real mean_wait(std::size_t k) const;
  /// The time from then on that passes for each unit of the server's work on the customer.
  [[nodiscard]] Real slowdown(std::size_t k) const;
  [[nodiscard]] Real mean(std::size_t k) const;
  [[nodiscard]] Real probability_of_zero(std::size_t k) const;

  /// `higher` is Λ_{k-1}(s).
  Uncertain<Complex> lst(std::size_t k, Complex s, const Tangent<Complex>& higher);

 private:
  [[nodiscard]] Real idle_share() const;

  System* system_;
  bool is_preemptive_;
  std::size_t stable_count_;
  /// Without preemption: how many services of each class start in a unit of time.
  std::vector<Real> service_rates_;
};

}  // namespace switchq::analytic::transform

// Stationary waiting and sojourn times, and the shares of time that they rest on.
#pragma once

#include <cstddef>
#include <vector>

#include "transform/levels/system.hpp"

namespace switchq::analytic::transform {

/// A sojourn is the wait until service first begins, and an independent stay from then on.
enum class Until { service, departure };

/// Every member that takes a class needs a stable one.
class Sojourns {
 public:
  explicit Sojourns(System& system);

  /// How many classes, from the first, have a stationary sojourn time.
  [[nodiscard]] std::size_t stable_count() const { return shares_.size(); }

  [[nodiscard]] Real switching_probability(std::size_t k) const { return shares_[k].switching; }
  /// Of time in which an arrival would get the server at once: φ_k.
  [[nodiscard]] Real free_share(std::size_t k) const { return shares_[k].free; }
  [[nodiscard]] Real wait_probability(std::size_t k) const;
  [[nodiscard]] Real probability_of_zero(Until end, std::size_t k) const;
  [[nodiscard]] Real mean(Until end, std::size_t k) const;
  /// Of the sojourn. The system must have three moments.
  [[nodiscard]] Real variance(std::size_t k) const;
  /// The length of the stay for each unit of the server's work on the customer.
  [[nodiscard]] Real slowdown(std::size_t k) const;

  /// `higher` is the solution of level k - 1 at s.
  Uncertain<Complex> lst(Until end, std::size_t k, Complex s, const LevelSolution<Complex>& higher);

 private:
  /// Of one class.
  struct Shares {
    /// The `free_share`, and the rest of the time.
    Real free;
    Real taken;
    Real switching;
    /// Switches to the class per unit time, but for one after each service that met a higher class.
    Real openings;
  };

  /// The wait's transform is `opening` ÷ (s - `arrivals`), and both vanish at s = 0.
  struct WaitExpansions {
    Expansion opening;
    Expansion arrivals;
  };

  void find_shares_with_preemption();
  void find_shares_without_preemption();
  [[nodiscard]] WaitExpansions expansions(std::size_t k) const;

  System* system_;
  std::vector<Shares> shares_;
  /// Without preemption: how many services of each class begin in a unit of time.
  std::vector<Real> service_rates_;
};

}  // namespace switchq::analytic::transform

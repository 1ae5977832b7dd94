// Brandwajn (1982), equations (1) to (4), solved for one number of low-class customers at a time.
//
// His closed form (12) divides by differences of arrival rates, so it cancels catastrophically and
// fails for equal rates. Here each level's difference equation is solved by elimination instead,
// with positive terms only, and its free constant comes from the flow between two levels.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/scenario.hpp>

#include "common/wide.hpp"

namespace switchq::analytic::brandwajn {

/// Two exponential classes under preemption. The high one holds at most `high_room` customers.
class System {
 public:
  System(const Scenario& scenario, std::size_t high_room);

  [[nodiscard]] std::size_t high_room() const { return high_room_; }
  /// λ_1 and μ_1, by the number of high customers. Nobody is admitted at `high_room`.
  [[nodiscard]] double high_arrivals(std::size_t high) const;
  [[nodiscard]] double high_service(std::size_t high) const;
  /// λ_2 and μ_2, by the number of low customers. Nobody is admitted at the capacity.
  [[nodiscard]] double low_arrivals(std::size_t low) const;
  [[nodiscard]] double low_service(std::size_t low) const;

 private:
  const CustomerClass& high_;
  const CustomerClass& low_;
  std::size_t high_room_;
  double low_room_;
  double high_rate_;
  double low_rate_;
};

/// Walks up the levels p(·, 0), p(·, 1), ..., scaled so that p(0, 0) = 1.
class Levels {
 public:
  explicit Levels(const System& system);

  [[nodiscard]] std::size_t low() const { return low_; }
  /// By the number of high customers.
  [[nodiscard]] const std::vector<Wide>& weights() const { return weights_; }
  [[nodiscard]] Wide mass() const { return mass_; }

  void advance();

 private:
  void solve(Wide without_high, double inflow_rate);

  const System& system_;
  std::size_t low_ = 0;
  std::vector<Wide> weights_;
  std::vector<double> pivots_;
  Wide mass_;
};

/// The LST of the busy period, with at most `low_room` low customers.
double busy_period_lst(const System& system, std::size_t low_room, double s);

}  // namespace switchq::analytic::brandwajn

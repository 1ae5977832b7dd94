// The value of each quantity, or the reason why it has none.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "transform/functions/queue_lengths.hpp"
#include "transform/functions/time_functions.hpp"

namespace switchq::analytic::transform {

/// Whether the priorities act at once. A lone class has nothing to interrupt, under any rule.
bool is_preemptive(const Scenario& scenario);

struct Answer {
  std::optional<Real> value;
  std::string note;
};

/// Keeps what one quantity has in common with the next. Throws what `Work` throws.
class Answers {
 public:
  Answers(const Scenario& scenario, const std::atomic<bool>* interrupt);

  Answer to(const Quantity& quantity);

  Work& work() { return system_.work(); }

 private:
  /// The number of classes that must be stable for the quantity to exist.
  [[nodiscard]] std::size_t classes_needed(const Quantity& quantity) const;
  [[nodiscard]] std::string instability() const;

  Real value_of(const Quantity& quantity);
  Real transform_at(Metric metric, std::size_t k, double s);
  Real number_probability(std::size_t k, double number);
  [[nodiscard]] Real busy_period_variance(std::size_t k) const;
  [[nodiscard]] Real mean_volume() const;
  [[nodiscard]] Real lost_share_of(const Quantity& quantity) const;

  const Scenario* scenario_;
  System system_;
  Sojourns sojourns_;
  TimeFunctions time_functions_;
  std::map<double, std::vector<ClassComplements<double>>> complements_;
  std::map<std::size_t, std::vector<Real>> number_pmfs_;
  std::optional<JointPmf> joint_pmf_;
};

}  // namespace switchq::analytic::transform

// The value of each quantity, or the reason why it has none.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "transform/functions/queue_lengths.hpp"
#include "transform/functions/time_functions.hpp"

namespace switchq::analytic::transform {

struct Answer {
  std::optional<Real> value;
  std::string note;
};

/// Keeps what one quantity has in common with the next. Throws what `Work` throws.
class Answers {
 public:
  /// `sojourn_variance` needs three moments.
  Answers(const Scenario& scenario, const std::atomic<bool>* interrupt, Moments wanted);

  Answer to(const Quantity& quantity);

  Work& work() { return system_.work(); }

 private:
  // The private members throw a note in place of a value that does not exist.
  Real value_of(const Quantity& quantity);

  /// Returns k, if classes 1..k are stable.
  std::size_t stable(std::size_t k, const char* otherwise = "no stationary value") const;
  /// Returns k, if one of the classes 1..k has arrivals.
  std::size_t with_arrivals(std::size_t k) const;
  [[nodiscard]] Real period_mean(Period period, std::size_t k) const;
  [[nodiscard]] Real busy_period_variance(std::size_t k) const;
  [[nodiscard]] Real traffic(std::size_t k) const;

  const ClassComplements<double>& complements(std::size_t k, double s);
  Real class_period_with_switch_lst(std::size_t k, double s);
  Real number_probability(std::size_t k, double number);
  Real joint_pgf(const std::vector<double>& z);
  Real joint_probability(const std::vector<double>& state);
  Real transient_joint(JointLaw law, const std::vector<double>& time_and_point);

  /// E[volume × the server's work on the customer].
  [[nodiscard]] Real work_times_volume(std::size_t k) const;
  [[nodiscard]] Real mean_volume() const;
  /// By interruptions, as a share of the customers or of their volume.
  [[nodiscard]] Real lost(std::optional<std::size_t> subject, bool by_volume) const;

  const Scenario* scenario_;
  System system_;
  Sojourns sojourns_;
  TimeFunctions time_functions_;
  std::map<double, std::vector<ClassComplements<double>>> complements_;
  std::map<std::size_t, std::vector<Real>> number_pmfs_;
  std::optional<JointPmf> joint_pmf_;
};

}  // namespace switchq::analytic::transform

// What the limits on volume do to an arriving customer.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include <switchq/scenario.hpp>

#include "distributions/properties.hpp"

namespace switchq::analytic::matrix {

/// What the system holds, by class.
struct Holding {
  std::vector<std::size_t> counts;
  /// The sums of the customers' `Admission::volumes`.
  std::vector<double> volumes;
};

/// For one customer. Each member is computed directly, so that a small one keeps its digits.
struct AdmissionChance {
  double admitted = 0;
  double refused = 0;
  /// E[its volume; refused].
  double refused_volume = 0;
};

class Admission {
 public:
  virtual ~Admission() = default;

  /// The volumes that a state tells apart. Just the mean, if it tells none apart.
  [[nodiscard]] virtual const std::vector<Atom>& volumes(std::size_t k) const = 0;
  /// Whether `held_volume` includes the class.
  [[nodiscard]] virtual bool holds_volume_of(std::size_t k) const = 0;
  [[nodiscard]] virtual double held_volume(const Holding& holding) const = 0;
  /// Of a class-k customer with one of `volumes`, for whom the limits on numbers leave room.
  [[nodiscard]] virtual AdmissionChance chance(const Holding& holding, std::size_t k,
                                               double volume) const = 0;
  /// Whether a customer is admitted just if its entry of `volumes` fits the limits.
  [[nodiscard]] virtual bool is_exact() const = 0;
};

/// Whether the state must hold the volume of each customer of class k: a limit counts it, or it
/// varies and bears on the service.
bool is_volume_in_state(const Scenario& scenario, std::size_t k);

/// The rule of the model. Volumes in the state must take finitely many values, and the scenario
/// must outlive the object.
std::unique_ptr<Admission> exact_admission(const Scenario& scenario);

}  // namespace switchq::analytic::matrix

// Transform, moments and density of a phase-type time.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include <switchq/distribution.hpp>

#include "transform/times/lst.hpp"

namespace switchq::analytic::transform {

class PhaseLaw {
 public:
  explicit PhaseLaw(const PhaseType& distribution);

  /// The value is infinite at a negative s where the transform diverges.
  template <class T>
  [[nodiscard]] Lst<T> lst(T s) const;

  [[nodiscard]] double moment(int order) const;
  [[nodiscard]] std::size_t size() const { return initial_.size(); }
  [[nodiscard]] double fastest_rate() const;
  /// The longest mean time to absorption from any phase.
  [[nodiscard]] double longest_mean() const;

  /// Holds up to `horizon`.
  [[nodiscard]] std::function<double(double)> density(double horizon) const;

 private:
  template <class T>
  class Resolvent;

  [[nodiscard]] double leaving_rate(std::size_t phase) const;

  std::vector<double> initial_;
  std::vector<double> exit_rates_;
  /// Between different phases, row by row.
  std::vector<double> rates_;
};

}  // namespace switchq::analytic::transform

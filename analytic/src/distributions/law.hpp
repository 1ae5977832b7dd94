// The transform and the moments of one distribution.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <switchq/distribution.hpp>

#include "distributions/family.hpp"
#include "distributions/lst.hpp"
#include "distributions/panels.hpp"

namespace switchq::analytic {

/// The law of `factor` × a time. It builds its quadrature on demand, so it is for one thread.
class Law {
 public:
  explicit Law(const Distribution& distribution, double factor = 1, Work* work = nullptr);

  /// For Re s ≥ 0, and for negative real s, where the value may be infinite.
  template <class T>
  [[nodiscard]] Lst<T> lst(T s) const;

  /// May be infinite.
  [[nodiscard]] Real moment(int order) const;
  [[nodiscard]] double probability_of_zero() const;
  [[nodiscard]] bool is_constant() const;
  [[nodiscard]] bool is_zero() const { return is_constant() && probability_of_zero() > 0; }
  /// Of one transform, in the units of `Work`. Quadrature panels add their own as they are visited.
  [[nodiscard]] double cost() const;

  /// These three leave the factor out.
  [[nodiscard]] const Distribution& distribution() const { return distribution_; }
  [[nodiscard]] std::span<const Part> parts() const { return parts_; }
  [[nodiscard]] Panels& panels(std::size_t part) const;
  [[nodiscard]] double factor() const { return factor_; }

 private:
  template <class T>
  [[nodiscard]] Lst<T> part_lst(std::size_t part, T s) const;

  Distribution distribution_;
  std::vector<Part> parts_;
  double factor_;
  Work* work_;
  mutable std::vector<std::shared_ptr<Panels>> panels_;
};

}  // namespace switchq::analytic

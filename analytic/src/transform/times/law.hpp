// The transform and the moments of one distribution.
#pragma once

#include <memory>
#include <optional>

#include <switchq/distribution.hpp>

#include "common/atoms.hpp"
#include "transform/times/cells.hpp"
#include "transform/times/lst.hpp"
#include "transform/times/phase_law.hpp"

namespace switchq::analytic::transform {

/// The law of `factor` × a time. It builds its quadrature on demand, so it is for one thread.
class Law {
 public:
  explicit Law(const Distribution& distribution, double factor = 1, Work* work = nullptr);

  /// For Re s ≥ 0, and for negative real s, where the value may be infinite.
  template <class T>
  [[nodiscard]] Lst<T> lst(T s) const;

  /// May be infinite.
  [[nodiscard]] Real moment(int order) const;
  [[nodiscard]] double probability_of_zero() const { return share_of_zeros(distribution_); }
  [[nodiscard]] bool is_constant() const;
  /// Of one transform, in the units of `Work`, but for the cells, which count themselves.
  [[nodiscard]] double cost() const;

  /// These two leave the factor out.
  [[nodiscard]] const Distribution& distribution() const { return distribution_; }
  [[nodiscard]] Cells& cells() const;
  [[nodiscard]] double factor() const { return factor_; }

 private:
  [[nodiscard]] bool diverges_at(double s) const;

  Distribution distribution_;
  double factor_;
  Work* work_;
  std::optional<PhaseLaw> phases_;
  mutable std::shared_ptr<Cells> cells_;
};

}  // namespace switchq::analytic::transform

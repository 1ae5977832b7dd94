// Volumes on the multiples of a unit, where a key is the multiple.
#pragma once

#include <span>
#include <vector>

#include "distributions/properties.hpp"
#include "product_form/volume_space.hpp"

namespace switchq::analytic::product_form {

/// The volume of one class.
struct LatticeLaw {
  Measure probabilities;
  /// The probability of the volumes left out for being too large, and their part of the mean.
  double beyond = 0;
  double mean_beyond = 0;
  /// For a class with `pairs`: `service_by_volume`, on the same keys.
  Measure service;
};

/// For atoms that are multiples of `unit` wherever they are at most `room`.
LatticeLaw sharp_law(std::span<const Atom> atoms, double unit, double room);

class LatticeSpace final : public VolumeSpace {
 public:
  /// Blurred volumes count against `blurred_limit`, and sharp ones against the scenario's limit.
  LatticeSpace(const Scenario& scenario, const std::vector<LatticeLaw>& laws, double unit,
               double blurred_limit, Losses losses = Losses::customers);

  Fit fit(const Measure& held, std::size_t k, Budget& budget) override;

 private:
  /// Keys below this one fit, and so does a share of its own weight.
  struct Edge {
    Key key = 0;
    double share = 1;
  };

  /// Probabilities with their sums from either end, so that neither tail comes from a subtraction.
  struct SummedLaw {
    SummedLaw(Series series, double beyond);
    Series probabilities;
    std::vector<double> before;
    std::vector<double> from_here;
  };

  struct SplitLaw {
    SummedLaw sharp;
    SummedLaw blurred;
  };

  [[nodiscard]] Fit admissions(const Measure& held, const SplitLaw& next) const;
  static void add_admissions(Fit& sum, const Series& held, Edge own, const SummedLaw& next,
                             Edge with_next);
  void add_weights(Fit& sum, const Series& held, Edge own) const;

  double unit_;
  Edge sharp_edge_;
  Edge blurred_edge_;
  /// For each class.
  std::vector<SplitLaw> laws_;
  /// The same, weighted by the volume. Empty unless the lost volume is summed.
  std::vector<SplitLaw> weighted_laws_;
};

}  // namespace switchq::analytic::product_form

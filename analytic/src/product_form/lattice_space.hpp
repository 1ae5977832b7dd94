// Volumes on the multiples of a unit, where a key is the multiple.
#pragma once

#include <vector>

#include "common/atoms.hpp"
#include "product_form/volume_space.hpp"

namespace switchq::analytic::product_form {

/// The volume of one class.
struct LatticeLaw {
  Series probabilities;
  /// The probability of the volumes left out for being too large.
  double beyond = 0;
  bool is_blurred = false;
};

/// For atoms that are multiples of `unit` wherever they are at most `room`.
LatticeLaw sharp_law(const std::vector<Atom>& atoms, double unit, double room);

class LatticeSpace final : public VolumeSpace {
 public:
  /// Blurred volumes count against `blurred_limit`, and sharp ones against the scenario's limit.
  LatticeSpace(const Scenario& scenario, const std::vector<LatticeLaw>& laws, double unit,
               double blurred_limit);

  Fit fit(const Measure& held, std::size_t k, Budget& budget) override;

 private:
  /// Keys below this one fit, and so does a share of its own weight.
  struct Edge {
    Key key = 0;
    double share = 1;
  };

  /// A law with its sums from either end, so that neither tail comes from a subtraction.
  struct SummedLaw {
    explicit SummedLaw(LatticeLaw from);
    LatticeLaw law;
    std::vector<double> before;
    std::vector<double> from_here;
  };

  void add_fit(Fit& sum, const Series& held, Edge own, const SummedLaw& next, Edge with_next) const;

  double unit_;
  Edge sharp_edge_;
  Edge blurred_edge_;
  std::vector<SummedLaw> laws_;
};

}  // namespace switchq::analytic::product_form

// Any volumes, spread over a grid so that each keeps its mean.
#pragma once

#include <vector>

#include "product_form/lattice_space.hpp"

namespace switchq::analytic::product_form {

struct Grid {
  double step = 0;
  std::vector<LatticeLaw> laws;
  /// From 0 for volumes that are smooth within a cell, to 1 for those that sit at single points.
  /// What the grid cannot see, refining it does not reveal either.
  double roughness = 0;
};

/// Makes finer and finer grids for a scenario with a volume limit.
class Grids {
 public:
  Grids(const Scenario& scenario, double least_cells, Losses losses = Losses::customers);

  /// Half the step of the one before. It reaches a little beyond the limit.
  Grid next(Budget& budget);

 private:
  const Scenario& scenario_;
  Losses losses_;
  std::vector<std::vector<Part>> volumes_;
  /// For each class, its `service_by_volume` if it has pairs.
  std::vector<std::vector<Atom>> services_;
  /// The atoms of all classes lie on every grid.
  bool are_atoms_sharp_ = false;
  double step_ = 0;
};

/// How far beyond the limit a grid reaches, as a share of the limit.
inline constexpr double grid_margin = 0.125;

}  // namespace switchq::analytic::product_form

// Product forms whose volumes have no closed form, on finer and finer grids.
#pragma once

#include <switchq/solve.hpp>

namespace switchq::analytic::product_form {

/// Throws `OutOfWork` if three grids take more than `work_limit`.
Solution solve_on_grids(const Scenario& scenario, const SolveOptions& options, double work_limit);

}  // namespace switchq::analytic::product_form

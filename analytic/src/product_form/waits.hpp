// The distributions of waits and sojourns in a product form.
#pragma once

#include <vector>

#include <switchq/solve.hpp>

#include "product_form/sums.hpp"

namespace switchq::analytic::product_form {

/// Whether some wanted row needs `Sums::admitted_by_number`.
bool needs_admissions(const Scenario& scenario, const SolveOptions& options);

/// The stationary rows, and those of the distributions that are wanted and known.
std::vector<Computed> rows_of(const Scenario& scenario, const Sums& sums,
                              const SolveOptions& options);

}  // namespace switchq::analytic::product_form

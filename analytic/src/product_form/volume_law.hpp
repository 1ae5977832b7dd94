// The law of the total volume, alone and with the number of customers: Tikhonenko's (6) and (7).
#pragma once

#include <switchq/solve.hpp>

#include "product_form/summed.hpp"

namespace switchq::analytic::product_form {

/// Adds the rows of `volume_cdf` and `number_volume_cdf` to the solution of the whole system.
void add_volume_law(Summed& whole, const Scenario& scenario, const SolveOptions& options);

}  // namespace switchq::analytic::product_form

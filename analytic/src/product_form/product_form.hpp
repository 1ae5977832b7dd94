// Tikhonenko's M/M/n/(m,V), M/G/n/(0,V) and processor sharing, the last two with several classes.
#pragma once

#include <switchq/solve.hpp>

namespace switchq::analytic {

Applicability product_form_applicability(const Scenario& scenario);
Solution solve_by_product_form(const Scenario& scenario, const SolveOptions& options);

}  // namespace switchq::analytic

// Section 3 of Tikhonenko: p(i, j) ∝ r(i, j) L^{*(i+j)}(V), where r is the distribution without a
// limit. The paper takes this to be exact, but it does not satisfy the balance equations.
#pragma once

#include <switchq/solve.hpp>

namespace switchq::analytic {

Applicability tikhonenko_priority_applicability(const Scenario& scenario);
Solution solve_by_tikhonenko_priority(const Scenario& scenario, const SolveOptions& options);

}  // namespace switchq::analytic

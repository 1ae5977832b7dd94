// Two preemptive exponential classes with queue-dependent rates: Brandwajn (1982).
#pragma once

#include <switchq/solve.hpp>

namespace switchq::analytic {

Applicability brandwajn_applicability(const Scenario& scenario);
Solution solve_by_brandwajn(const Scenario& scenario, const SolveOptions& options);

/// The assumption that keeps a scenario from being two exponential classes under preemption on one
/// server, whatever its limits; empty if there is none.
std::string why_not_two_exponential_classes(const Scenario& scenario);

}  // namespace switchq::analytic

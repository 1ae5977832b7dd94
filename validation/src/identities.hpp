// The checks that need no solver.
#pragma once

#include <vector>

#include <switchq/validate.hpp>

namespace switchq::validation {

/// Each side is an interval built from the estimates' intervals at `confidence`. A law can fail
/// only if one of those misses, so the identities add no false alarms to the family.
std::vector<Identity> check_identities(const Scenario& scenario, const Simulation& simulation,
                                       double confidence);

/// The metrics asked for, and those that the identities need. No metrics, which stands for the
/// default ones, stay so.
std::vector<Metric> with_identity_terms(const Scenario& scenario, std::vector<Metric> metrics);

}  // namespace switchq::validation

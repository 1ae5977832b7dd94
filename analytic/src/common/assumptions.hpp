// Questions about a scenario that several methods ask before they apply.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <switchq/solve.hpp>

#include "distributions/properties.hpp"

namespace switchq::analytic {

/// A load this close to a critical one counts as critical: rounding decides the rest.
inline constexpr double load_rounding = 1e-12;

/// Whether a customer's service time grows with its volume.
bool service_follows_volume(const CustomerClass& customers);

/// The rate of service at speed 1, if service times are exponential and independent of volume.
std::optional<double> exponential_service_rate(const CustomerClass& customers);

/// Whether some switch to this class takes time.
bool has_switchover(const CustomerClass& customers);
bool has_switchovers(const Scenario& scenario);

/// Whether an arrival of a higher class can interrupt a service of class k.
bool can_be_interrupted(const Scenario& scenario, std::size_t k);

/// Whether every class behaves as if those below it were not there.
bool ignores_lower_classes(const Scenario& scenario);

bool is_constant(const std::vector<double>& rates);

/// For messages: class "bulk".
std::string class_label(const CustomerClass& customers);

/// The other metrics are probabilities.
bool can_exceed_one(Metric metric);

/// Whether the metric is asked for or, if none is, given by default or named in the scenario.
bool is_wanted(const Scenario& scenario, const SolveOptions& options, Metric metric);
/// For a metric that is always given by default.
bool is_wanted(const SolveOptions& options, Metric metric);
bool is_interrupted(const SolveOptions& options);

}  // namespace switchq::analytic

// The labels of a scenario's `units`. Each function gives nothing where no unit is named.
#pragma once

#include <string>
#include <string_view>

#include <switchq/scenario.hpp>

#include "internal/metrics.hpp"

namespace switchq::validation {

/// "ms", "ms²", "per ms" or "bytes".
std::string unit_of(const Scenario& scenario, scenarios::Dimension dimension);
std::string unit_of(const Scenario& scenario, Metric metric);

/// Of the metric's `at`, if that is one number.
std::string unit_of_argument(const Scenario& scenario, Metric metric);

/// Of the number at a path, such as "classes.bulk.service.mean".
std::string unit_of_path(const Scenario& scenario, std::string_view path);

/// The path's last key, in the form in which keys are compared.
std::string last_key(std::string_view path);

/// "20 ms".
std::string with_unit(const std::string& amount, const std::string& unit);

/// "mean wait (ms)".
std::string titled(const std::string& title, const std::string& unit);

}  // namespace switchq::validation

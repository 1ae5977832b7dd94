// Short forms, such as `Er(3, 200)` and `P12`, written out as the maps that they stand for.
#pragma once

#include "file/field.hpp"

namespace switchq::scenarios {

/// Anything but a scalar is returned as it is.
Node expand_distribution(const Field& field);
Node expand_preemption(const Field& field);

/// The service rule that a word such as "non-preemptive" stands for.
std::optional<std::string_view> service_rule_meant(std::string_view word);

}  // namespace switchq::scenarios

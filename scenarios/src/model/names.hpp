// The names of the enumerations.
#pragma once

#include <vector>

#include <switchq/scenario.hpp>

#include "text/wording.hpp"

namespace switchq::scenarios {

/// In the order of the enumerators.
template <class Enum>
const Words& names_of();
template <>
const Words& names_of<Metric>();
template <>
const Words& names_of<Method>();
template <>
const Words& names_of<SwitchRule>();
template <>
const Words& names_of<ServiceRule>();
template <>
const Words& names_of<Discipline>();
template <>
const Words& names_of<IdleRule>();
template <>
const Words& names_of<Goal>();
template <>
const Words& names_of<Estimator>();

/// These view the names in `classes`.
Words class_names(const std::vector<CustomerClass>& classes);

/// By name, or else by position from 1.
std::optional<std::size_t> find_class(std::string_view word, const Words& names);
std::string unknown_class(std::string_view word, const Words& names);

}  // namespace switchq::scenarios

// The names of the enumerations, and what each metric is a function of.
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
const Words& names_of<Estimator>();

/// These view the names in `classes`.
Words class_names(const std::vector<CustomerClass>& classes);

/// By name, or else by position from 1.
std::optional<std::size_t> find_class(std::string_view word, const Words& names);
std::string unknown_class(std::string_view word, const Words& names);

enum class Subject { system, one_class, either };

/// The part of `Measure` that a metric takes its `at` from.
enum class Argument {
  none,
  lst_point,
  time,
  quantile,
  number,
  pgf_point,
  joint_number,
  transient_time
};

Subject subject_of(Metric metric);
Argument argument_of(Metric metric);

}  // namespace switchq::scenarios

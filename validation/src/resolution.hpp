// Whether a run was sharp enough for its agreement to mean something.
#pragma once

#include <string_view>
#include <vector>

#include <switchq/validate.hpp>

namespace switchq::validation {

/// The relative error in a main metric that a run must have been able to notice.
inline constexpr double noticeable_error = 0.05;

/// The reason for the verdict of a run that has no main row.
inline constexpr std::string_view nothing_tested =
    "Nothing was tested: every row that both simulator and solver give is null, zero, or known "
    "without simulating.";

/// The distance from a row's estimate to the far end of its family-wise interval.
double half_width(const Compared& row);

/// The smallest relative error that the row would have shown; infinite if it was not tested.
double resolution(const Compared& row);

/// The rows whose resolution decides between `agree` and `inconclusive`. Without any, the
/// simulator and the solver have not been tested against each other.
std::vector<Compared*> main_rows(Validation& validation);

}  // namespace switchq::validation

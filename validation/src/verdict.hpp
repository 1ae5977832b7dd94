// From judged rows to the verdict on a whole run.
#pragma once

#include <switchq/validate.hpp>

namespace switchq::validation {

/// Sets `verdict` and `reason`, and marks the main rows that were too coarse as inconclusive.
void conclude(Validation& validation);

}  // namespace switchq::validation

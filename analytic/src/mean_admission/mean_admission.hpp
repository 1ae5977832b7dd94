// An approximation for volumes with many values: `matrix_transform` on the numbers present alone.
#pragma once

#include "common/method.hpp"

namespace switchq::analytic {

const MethodDescription& mean_admission_method();

}  // namespace switchq::analytic

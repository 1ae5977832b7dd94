// Section 3 of Tikhonenko: p(i, j) ∝ r(i, j) L^{*(i+j)}(V), where r is the distribution without a
// limit. The paper takes this to be exact, but it does not satisfy the balance equations.
#pragma once

#include "common/method.hpp"

namespace switchq::analytic {

const MethodDescription& tikhonenko_priority_method();

}  // namespace switchq::analytic

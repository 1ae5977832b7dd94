// The `markov` method: the Markov chain of a system whose times are all of phase type.
#pragma once

#include "common/method.hpp"

namespace switchq::analytic {

const MethodDescription& markov_method();

}  // namespace switchq::analytic

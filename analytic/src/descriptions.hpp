// The descriptions of the methods whose folders do not export their own.
#pragma once

#include "common/method.hpp"

namespace switchq::analytic {

const MethodDescription& transform_method();
const MethodDescription& product_form_method();
const MethodDescription& brandwajn_method();
const MethodDescription& tikhonenko_priority_method();

}  // namespace switchq::analytic

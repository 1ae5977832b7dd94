// Tikhonenko's M/M/n/(m,V), M/G/n/(0,V) and processor sharing, the last two with several classes.
#pragma once

#include "common/method.hpp"

namespace switchq::analytic {

const MethodDescription& product_form_method();

}  // namespace switchq::analytic

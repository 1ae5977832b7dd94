// NIST Digital Library of Mathematical Functions (DLMF), 8.2.4, with the series 8.7.1 where the
// function underflows.
#include "distributions/special/incomplete_gamma.hpp"

#include <cmath>

#include <boost/math/special_functions/gamma.hpp>

namespace switchq::analytic {
namespace {

namespace policies = boost::math::policies;
using GammaPolicy = policies::policy<policies::promote_double<false>,
                                     policies::overflow_error<policies::ignore_error>>;

}  // namespace

GammaTails gamma_tails(double shape, double x) {
  if (shape == 0) return {1, 0};
  const double log_first_term =
      shape * std::log(x) - x - boost::math::lgamma(shape + 1, GammaPolicy());
  if (log_first_term < -600 && x < shape) {  // near the least double, exp(-708)
    double series = 1;
    double term = 1;
    for (double next = shape + 1; term > 1e-18; ++next) series += term *= x / next;
    return {Wide::exp(log_first_term) * series, 1};
  }
  if (x < shape) {
    const double below = boost::math::gamma_p(shape, x, GammaPolicy());
    if (below < 0.9) return {below, 1 - below};
  }
  const double above = boost::math::gamma_q(shape, x, GammaPolicy());
  return {1 - above, above};
}

}  // namespace switchq::analytic

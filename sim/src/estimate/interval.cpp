#include <algorithm>
#include <cmath>

#include <boost/math/distributions/students_t.hpp>

#include <switchq/simulate.hpp>

namespace switchq {
namespace {

/// Rows ask for the same quantile thousands of times in a row.
double student_quantile(double degrees_of_freedom, double upper_tail) {
  struct Known {
    double degrees_of_freedom = 0;
    double upper_tail = 0;
    double quantile = 0;
  };
  thread_local Known last;
  if (last.degrees_of_freedom != degrees_of_freedom || last.upper_tail != upper_tail) {
    const boost::math::students_t student(degrees_of_freedom);
    last = {degrees_of_freedom, upper_tail, quantile(complement(student, upper_tail))};
  }
  return last.quantile;
}

/// How many standard errors the interval reaches on a side with this much skew. A sample that
/// missed the long tail has a low mean and a low spread at once, which Student's t does not allow
/// for. The form is ours (docs/simulation.md, "Intervals"): t + γt²/3 to first order in the
/// skewness γ, as in the Cornish–Fisher expansion of a studentised mean.
double reach(double t, double skewness) {
  if (skewness <= 0) return t;
  const double rate = 2 * std::min(skewness, 1.0) / 3;
  return std::expm1(rate * t) / rate;
}

}  // namespace

Interval interval_at(const Estimate& estimate, double confidence) {
  const ErrorShape& shape = estimate.shape;
  if (!estimate.value || shape.degrees_of_freedom < 1) return shape.range;
  const double tail = (1 - confidence) / 2;
  const double t = student_quantile(shape.degrees_of_freedom, tail);
  // A Poisson count of this mean is zero with probability `tail`.
  const double unseen = -std::log(tail) * shape.unseen_event;
  const auto margin = [&](double skewness) {
    const double sampling = estimate.std_error > 0 ? estimate.std_error * reach(t, skewness) : 0;
    return std::hypot(sampling, unseen) + shape.bias_bound;
  };
  return {std::max(shape.range.low, *estimate.value - margin(-shape.skewness)),
          std::min(shape.range.high, *estimate.value + margin(shape.skewness))};
}

}  // namespace switchq

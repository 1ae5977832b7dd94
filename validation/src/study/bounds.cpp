#include "study/bounds.hpp"

#include <algorithm>

#include "internal/metrics.hpp"
#include "study/points.hpp"

namespace switchq::studies {
namespace {

/// A value that equals a bound but for this relative rounding error meets it.
constexpr double bound_rounding = 1e-12;

/// Stays finite where the divisor is 0, so that misses can still be ranked.
double finite_quotient(double dividend, double divisor) {
  return dividend / std::max(divisor, 1e-290);
}

}  // namespace

Trial::Outcome Bound::outcome(Interval interval) const {
  const auto meets = [&](double value) {
    return is_upper ? value <= limit * (1 + bound_rounding) : value >= limit * (1 - bound_rounding);
  };
  if (meets(interval.low) != meets(interval.high)) return Trial::Outcome::unsure;
  return meets(interval.low) ? Trial::Outcome::suffices : Trial::Outcome::fails;
}

double Bound::ratio(double value) const {
  if (is_upper) return finite_quotient(value, limit);
  const bool is_probability = scenarios::range_of(quantity.metric).high == 1;
  return is_probability ? finite_quotient(1 - value, 1 - limit) : finite_quotient(limit, value);
}

std::vector<Bound> bounds_of(const Search& search) {
  std::vector<Bound> bounds;
  for (const Condition& condition : scenarios::conditions_of(search)) {
    if (condition.at_least) bounds.push_back({condition.quantity, *condition.at_least, false});
    if (condition.at_most) bounds.push_back({condition.quantity, *condition.at_most, true});
  }
  return bounds;
}

std::vector<std::string> paths_of(const Search& search) {
  std::vector<std::string> paths = search.together_with;
  paths.insert(paths.begin(), search.find);
  return paths;
}

std::vector<Override> values_at(const Search& search, double value) {
  std::vector<Override> values;
  for (const std::string& path : paths_of(search)) values.push_back({path, plain(value)});
  return values;
}

}  // namespace switchq::studies

// What each family of distributions defines in its own header, and the parts that several share.
#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include <switchq/distribution.hpp>
#include <switchq/results.hpp>

#include "distributions/distribution.hpp"
#include "limits.hpp"
#include "model/require.hpp"

namespace switchq::scenarios {

/// Has no general definition, so a family without a header fails to compile. Its static members:
///
///   name, keys()      the value of `dist`, and the other keys of its map
///   read, write       from and to that map
///   resolved          the checked parameters in normal form
///   mean, support     the mean may be infinite, and so may the upper end of the support
///   is_atomic         whether all the probability lies on finitely many values
///   describe          a short form for people
template <class Parameters>
struct Family;

inline constexpr Interval half_line = {0, std::numeric_limits<double>::infinity()};

/// Above this a shape only says that the variable is nearly constant. The lower bounds on shapes,
/// which each family states, keep the squares of its variates finite.
inline constexpr double largest_shape = 1e6;

/// The rate of a gamma distribution of this shape, from whichever of `keys` is given: `rate`,
/// `mean` or `scale`.
double read_rate(const Record& record, const Reading& reading, double shape, const Words& keys);

/// Checks probabilities, and scales them to a sum of 1.
void normalise(std::vector<double>& probabilities, const Place& place);

/// Normalises one probability for each outcome, and drops the outcomes that have none.
template <class Outcome>
void resolve_outcomes(std::vector<Outcome>& outcomes, std::vector<double>& probabilities,
                      const Place& place) {
  require_entries(probabilities.size(), outcomes.size(), outcomes.size(), place);
  normalise(probabilities, place);
  std::vector<Outcome> possible;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    if (probabilities[i] > 0) possible.push_back(std::move(outcomes[i]));
  }
  outcomes = std::move(possible);
  std::erase(probabilities, 0.0);
}

/// Checks the keys `min` and `max`.
void require_range(double min, double max, const Place& place);

}  // namespace switchq::scenarios

// The families of distributions, and what their files share.
#pragma once

#include <limits>

#include <boost/math/policies/policy.hpp>

#include "distributions/law.hpp"

namespace switchq::sim::families {

SharedLaw make_law(const Deterministic& parameters);
SharedLaw make_law(const Exponential& parameters);
SharedLaw make_law(const Erlang& parameters);
SharedLaw make_law(const Gamma& parameters);
SharedLaw make_law(const Uniform& parameters);
SharedLaw make_law(const Hyperexponential& parameters);
SharedLaw make_law(const Discrete& parameters);
SharedLaw make_law(const Lognormal& parameters);
SharedLaw make_law(const Weibull& parameters);
SharedLaw make_law(const Pareto& parameters);
SharedLaw make_law(const PhaseType& parameters);
SharedLaw make_law(const Empirical& parameters);
SharedLaw make_law(const Normal& parameters);
SharedLaw make_law(const Triangular& parameters);
SharedLaw make_law(const Mixture& parameters);

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A heavy tail's variates stop here, since an engine takes an infinite time for no event at all.
inline constexpr double largest_variate = 1e300;

/// Boost.Math in plain doubles, with infinity for an overflow.
using InDoubles = boost::math::policies::policy<
    boost::math::policies::promote_double<false>,
    boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

/// Fills `out` with `variate(stream)`. Inlining it all keeps the generator's state in registers.
template <class Variate>
[[gnu::flatten]] void fill_with(Stream& stream, std::span<double> out, Variate variate) {
  Stream local = stream;
  for (double& x : out) x = variate(local);
  stream = local;
}

/// `Law::inverse_survival` for a law that has no formula for it.
double invert_by_bisection(const Law& law, double p);

}  // namespace switchq::sim::families

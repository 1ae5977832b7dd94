#include "transform/functions/inversion.hpp"

#include <array>
#include <bit>
#include <numbers>
#include <utility>

#include <boost/math/tools/toms748_solve.hpp>

namespace switchq::analytic::transform {
namespace {

/// With the horizon T and this damping A, the series is that of f(t) exp(-At / 2T). It adds exp(-A)
/// of f(t + 2T) to the result, and magnifies rounding by exp(A / 2). This A makes the first 8e-10,
/// and the second about as large for transforms that are good to 1e-14.
constexpr double series_damping = 21;
constexpr std::size_t fewest_terms = 64;
constexpr std::size_t term_counts = 6;
/// More terms are added until the truncation error is below this.
constexpr double good_enough = 1e-8;
/// A quantile is looked for within this factor of the unit of time.
constexpr double farthest = 1e100;

// The filter is the tail of a normal distribution over the terms, with its middle and its standard
// deviation given as shares of their number. The last term is then 6.9 deviations past the middle,
// where the filter is 2e-12. Two earlier filters, compared with it, show what has not settled. The
// other constants are empirical: they make the estimates hold for a unit step at any distance.
constexpr double filter_middle = 0.625;
constexpr double terms_per_deviation = 18.5;
constexpr std::array<double, 2> earlier_middles = {0.555, 0.465};
/// The envelope is a sum of two normal kernels: a sharp one, and one as wide as the filter's own.
constexpr double terms_per_sharp_deviation = 7.5;
constexpr double sharp_kernel_weight = 0.55;
constexpr double wide_kernel_weight = 0.06;
/// A jump at t leaves a tenth of its size in the wider band, and half of it as error.
constexpr double error_per_band = 8;
/// A ripple of period 2T / k shows in term k. One of this many times T / terms shows in the term a
/// quarter of the way along, and its second harmonic in the bands.
constexpr double resolution_factor = 8;
/// A jump is told from the continuous part if at most so many arrivals fall in one resolution.
constexpr double most_arrivals_per_resolution = 8;
/// How fast a neighbouring jump fades, in the square of its distance in resolutions.
constexpr double neighbour_fading = 0.9;
/// Horizons are half an octave apart. This offset keeps round times away from their borders.
constexpr double horizon_offset = 0.01;
/// The relative width at which the search for a quantile stops.
constexpr double quantile_tolerance = 1e-9;

/// The weights of one term in the sums that `Inversion::sum` makes.
struct TermWeights {
  /// A filter that falls from 1 to 0 like the tail of a normal distribution.
  double value;
  /// Its differences from two filters that fall earlier. One alone could cancel by chance.
  std::array<double, 2> bands;
  /// A positive kernel that is everywhere above the error which the filter makes on a unit step.
  double envelope;
};

std::vector<TermWeights> weights_for(std::size_t terms) {
  const auto n = double(terms);
  const double wide = n / terms_per_deviation;
  const double narrow = n / terms_per_sharp_deviation;
  std::vector<TermWeights> all;
  for (std::size_t term = 0; term < terms; ++term) {
    const auto k = double(term);
    const auto filter = [&](double middle) {
      return std::erfc((k - middle * n) / (wide * std::numbers::sqrt2)) / 2;
    };
    const auto bell = [&](double width) {
      return std::exp(-k * k / (2 * width * width)) / (width * std::sqrt(2 * std::numbers::pi));
    };
    const double half = term == 0 ? 0.5 : 1;
    const double value = filter(filter_middle);
    all.push_back({half * value,
                   {value - filter(earlier_middles[0]), value - filter(earlier_middles[1])},
                   half * (sharp_kernel_weight * bell(narrow) + wide_kernel_weight * bell(wide))});
  }
  return all;
}

const std::vector<TermWeights>& weights_of(std::size_t terms) {
  static const auto few = weights_for(fewest_terms);
  if (terms == fewest_terms) return few;
  static const auto more = [] {
    std::array<std::vector<TermWeights>, term_counts> table;
    for (std::size_t i = 1; i < term_counts; ++i) table[i] = weights_for(fewest_terms << i);
    return table;
  }();
  return more[std::countr_zero(terms / fewest_terms)];
}

/// The k-th s of the series, times the horizon.
Complex frequency(std::size_t k) { return {series_damping / 2, std::numbers::pi * double(k)}; }

/// Where a rising function passes 0. It is 0 or infinite if that lies outside of the range.
double crossing(const std::function<double(double)>& excess, double guess, Interval range) {
  double near = std::clamp(guess, range.low, range.high);
  double near_excess = excess(near);
  double far = near;
  double far_excess = near_excess;
  const bool goes_up = near_excess < 0;
  // The steps start short, because each new horizon needs new transforms.
  for (double ratio = 1.2; (far_excess < 0) == goes_up; ratio = std::pow(ratio, 1.5)) {
    if (far == (goes_up ? range.high : range.low)) return goes_up ? infinity : 0;
    near =
        std::exchange(far, std::clamp(goes_up ? far * ratio : far / ratio, range.low, range.high));
    near_excess = std::exchange(far_excess, excess(far));
    if (!std::isfinite(near_excess + far_excess)) return infinity;
  }
  if (!goes_up) {
    std::swap(near, far);
    std::swap(near_excess, far_excess);
  }
  std::uintmax_t iterations = 100;
  const auto [low, high] = boost::math::tools::toms748_solve(
      [&](double x) { return excess(near * std::exp(x)); }, 0.0, std::log(far / near), near_excess,
      far_excess, [](double a, double b) { return b - a < quantile_tolerance; }, iterations);
  return near * std::exp((low + high) / 2);
}

}  // namespace

struct Inversion::Sum {
  /// With the errors of the transforms and of aliasing.
  Real value;
  /// The last terms. Their imaginary parts count too: they show a jump that lies exactly at t,
  /// where the real parts converge to the midpoint.
  std::array<Complex, 2> bands{};
  /// For a distribution function, a bound on the truncation error that holds whatever its shape:
  /// about the probability within one wavelength of t.
  double nearby = 0;
  /// The size of a jump at t, if there is no other one near.
  double jump = 0;
  /// The shortest period of a ripple that the bands are sure to notice.
  double resolution = 0;

  /// The truncation error as the bands show it.
  [[nodiscard]] double unsettled() const {
    return error_per_band * std::max(magnitude(bands[0]), magnitude(bands[1]));
  }

  /// Takes the jump's own terms out, which leaves the limit from below.
  void remove_jump(const std::vector<TermWeights>& weights) {
    for (std::size_t k = 0; k < weights.size(); ++k) {
      const Complex term = jump * reciprocal(frequency(k));
      value.value -= weights[k].value * term.real();
      for (std::size_t i = 0; i < bands.size(); ++i) bands[i] -= weights[k].bands[i] * term;
    }
  }
};

Inversion::Inversion(Transforms transforms, double time_unit, std::size_t most_terms, Work& work)
    : transforms_(std::move(transforms)),
      time_unit_(time_unit),
      most_terms_(std::min(most_terms, fewest_terms << (term_counts - 1))),
      work_(&work) {}

Inversion::Sum Inversion::sum(std::size_t function, double time, std::size_t terms) {
  const int step = static_cast<int>(std::ceil(2 * std::log2(time / time_unit_) - horizon_offset));
  const double horizon = time_unit_ * std::exp2((step + horizon_offset) / 2);
  auto& samples = samples_[step];
  while (samples.size() < terms) {
    samples.push_back(transforms_(frequency(samples.size()) / horizon));
  }
  work_->spend(double(terms) / 4);

  const std::vector<TermWeights>& weights = weights_of(terms);
  const double share = time / horizon;
  const Complex turn = std::polar(1.0, std::numbers::pi * share);
  Complex phase = std::exp(series_damping / 2 * share);
  const double magnification = phase.real();
  const auto known = jumps_.find(function);
  double band_weight = 0;
  Sum result;
  for (std::size_t k = 0; k < terms; ++k, phase *= turn) {
    Uncertain<Complex> sample = samples[k][function];
    if (known != jumps_.end()) {
      const Complex exponent = frequency(k) * (known->second.time / horizon);
      sample = sample - Uncertain<Complex>(known->second.size) *
                            rounded(decay(exponent).value, 2 + magnitude(exponent));
    }
    const Complex density = sample.value * phase;
    const Complex inverse = reciprocal(frequency(k));
    const Complex term = density * inverse;
    result.value.value += weights[k].value * term.real();
    result.value.error += weights[k].value * (sample.error * magnification * magnitude(inverse) +
                                              epsilon * double(4 + k) * magnitude(term));
    for (const std::size_t i : {0, 1}) result.bands[i] += weights[k].bands[i] * term;
    result.nearby += 2 * weights[k].envelope * density.real();
    result.jump += weights[k].bands[1] * density.real();
    band_weight += weights[k].bands[1];
  }
  result.value.value *= 1 - std::exp(-series_damping);
  result.value.error += std::exp(-series_damping) * (1 + 4 * std::abs(result.value.value));
  result.jump /= band_weight;
  result.nearby = std::abs(result.nearby);
  result.resolution = resolution_factor * horizon / double(terms);
  return result;
}

template <class Estimate>
Real Inversion::refine(std::size_t function, double time, const LatticeSpan& span,
                       Estimate estimate) {
  const double ripple = span.at(time);
  for (std::size_t terms = fewest_terms;; terms *= 2) {
    const Sum result = sum(function, time, terms);
    const auto [value, truncation] = estimate(result, terms, result.resolution <= ripple);
    if (2 * terms > most_terms_ || truncation <= std::max(good_enough, 4 * result.value.error)) {
      return {value, result.value.error + truncation};
    }
  }
}

Real Inversion::distribution(std::size_t function, double time, const LatticeSpan& span,
                             Side side) {
  const Real rest = without_known_jump(function, time, span, side);
  const auto known = jumps_.find(function);
  if (known == jumps_.end()) return rest;
  const double margin = side == Side::at ? time_rounding : -time_rounding;
  return time * (1 + margin) >= known->second.time ? rest + known->second.size : rest;
}

Real Inversion::without_known_jump(std::size_t function, double time, const LatticeSpan& span,
                                   Side side) {
  const double lattice = span.exact();
  const bool may_jump = std::abs(std::remainder(time, lattice)) <= time_rounding * time;
  return refine(function, time, span, [&](Sum result, std::size_t terms, bool is_resolved) {
    if (!is_resolved) return Real(result.value.value, result.nearby);
    // Over four standard deviations of the noise from the sample values near t.
    const double noise = std::sqrt(result.nearby * span.largest_sample_atom());
    const Real smoothed(result.value.value, std::min(result.unsettled() + noise, result.nearby));
    if (!may_jump || span.rate() * result.resolution > most_arrivals_per_resolution)
      return smoothed;

    result.remove_jump(weights_of(terms));
    // What the neighbours on the lattice can add to the jump, the earlier one magnified.
    const double gap = lattice / result.resolution;
    const double leak =
        2 * std::exp(gap * (4 * series_damping / double(terms) - neighbour_fading * gap));
    const Real exact(result.value.value + (side == Side::at ? result.jump : 0),
                     result.unsettled() + leak + 4 * result.value.error);
    return exact.error < smoothed.error ? exact : smoothed;
  });
}

Real Inversion::transient(std::size_t function, std::size_t busy_period, double time,
                          const LatticeSpan& span) {
  return refine(function, time, span, [&](const Sum& result, std::size_t terms, bool is_resolved) {
    Real estimate(result.value.value, result.unsettled());
    if (is_resolved && span.largest_sample_atom() == 0) return estimate;
    const Sum period = sum(busy_period, time, terms);
    const double ripple = is_resolved ? std::sqrt(period.nearby * span.largest_sample_atom())
                                      : std::max(1 - period.value.value, 0.0) + period.nearby;
    estimate.error += std::min(1.0, span.rate() * result.resolution / resolution_factor) * ripple;
    return estimate;
  });
}

Real Inversion::quantile(std::size_t function, double level, double guess,
                         const LatticeSpan& span) {
  const double root =
      crossing([&](double time) { return distribution(function, time, span).value - level; }, guess,
               {time_unit_ / farthest, time_unit_ * farthest});
  if (root == 0) return {0, time_unit_ / farthest};
  if (!std::isfinite(root)) return {infinity, infinity};

  // The quantile lies between two times at which the function is surely below and above the level.
  const auto is_below = [&](double time) {
    const Real found = distribution(function, time, span, Side::before);
    return found.value + found.error < level;
  };
  const auto is_above = [&](double time) {
    const Real found = distribution(function, time, span);
    return found.value - found.error >= level;
  };
  const auto known = jumps_.find(function);
  for (const double jump : {known != jumps_.end() ? known->second.time : 0,
                            root - std::remainder(root, span.exact())}) {
    if (jump > 0.9 * root && jump < 1.1 * root && is_below(jump) && is_above(jump)) {
      return {jump, time_rounding * jump};
    }
  }
  const double doubt =
      std::min(distribution(function, root, span).error, 1e-4) + quantile_tolerance;
  double before = doubt;
  while (before < 1 && !is_below(root * (1 - before))) before *= 2;
  double after = doubt;
  while (after < 1e3 && !is_above(root * (1 + after))) after *= 2;
  return {root, after < 1e3 ? root * std::max(std::min(before, 1.0), after) : infinity};
}

}  // namespace switchq::analytic::transform

#include "transform/functions/inversion.hpp"

#include <array>
#include <bit>
#include <numbers>
#include <utility>

#include <boost/math/tools/toms748_solve.hpp>

namespace switchq::analytic::transform {
namespace {

using std::numbers::pi;

/// With the horizon T, the series is that of f(t) exp(-damping t / 2T). It adds exp(-damping) of
/// f(t + 2T) to the result, and magnifies rounding by exp(damping / 2).
constexpr double damping = 21;
constexpr std::size_t fewest_terms = 64;
constexpr std::size_t doublings = 6;
/// More terms are added until the truncation error is below this.
constexpr double good_enough = 1e-8;

/// The weights of one term in the sums that `Inversion::sum` makes.
struct Weights {
  /// A filter that falls from 1 to 0 like the tail of a normal distribution.
  double value;
  /// Its differences from two filters that fall earlier. One alone could cancel by chance.
  std::array<double, 2> bands;
  /// A positive kernel that is everywhere above the error which the filter makes on a unit step.
  double envelope;
};

std::vector<Weights> weights_for(std::size_t terms) {
  const auto n = double(terms);
  const double wide = n / 18.5;
  const double narrow = n / 7.5;
  std::vector<Weights> all;
  for (std::size_t term = 0; term < terms; ++term) {
    const auto k = double(term);
    const auto filter = [&](double middle) {
      return std::erfc((k - middle * n) / (wide * std::numbers::sqrt2)) / 2;
    };
    const auto bell = [&](double width) {
      return std::exp(-k * k / (2 * width * width)) / (width * std::sqrt(2 * pi));
    };
    const double half = term == 0 ? 0.5 : 1;
    const double value = filter(0.625);
    all.push_back({half * value,
                   {value - filter(0.555), value - filter(0.465)},
                   half * (0.55 * bell(narrow) + 0.06 * bell(wide))});
  }
  return all;
}

const std::vector<Weights>& weights_of(std::size_t terms) {
  static const auto few = weights_for(fewest_terms);
  if (terms == fewest_terms) return few;
  static const auto more = [] {
    std::array<std::vector<Weights>, doublings> table;
    for (std::size_t i = 1; i < doublings; ++i) table[i] = weights_for(fewest_terms << i);
    return table;
  }();
  return more[std::countr_zero(terms / fewest_terms)];
}

}  // namespace

struct Inversion::Sum {
  /// With the errors of the transforms and of aliasing.
  Real value;
  /// The truncation error as the last terms show it. The imaginary parts count too: they show a
  /// jump that lies exactly at t, where the real parts converge to the midpoint.
  double unsettled = 0;
  /// For a distribution function, a bound on the truncation error that holds whatever its shape:
  /// about the probability within one wavelength of t.
  double nearby = 0;
  /// The shortest period of a ripple that `unsettled` is sure to notice.
  double resolution = 0;
};

Inversion::Inversion(Transforms transforms, double time_unit, std::size_t most_terms, Work& work)
    : transforms_(std::move(transforms)),
      time_unit_(time_unit),
      most_terms_(std::min(most_terms, fewest_terms << (doublings - 1))),
      work_(&work) {}

Inversion::Sum Inversion::sum(std::size_t function, double time, std::size_t terms) {
  // Horizons are half an octave apart. The offset keeps round times away from their borders.
  const int step = static_cast<int>(std::ceil(2 * std::log2(time / time_unit_) - 0.01));
  const double horizon = time_unit_ * std::exp2((step + 0.01) / 2);
  const auto frequency = [](std::size_t k) { return Complex(damping / 2, pi * double(k)); };
  auto& samples = samples_[step];
  while (samples.size() < terms)
    samples.push_back(transforms_(frequency(samples.size()) / horizon));
  work_->spend(double(terms) / 4);

  const std::vector<Weights>& weights = weights_of(terms);
  const double share = time / horizon;
  const Complex turn = std::polar(1.0, pi * share);
  Complex phase = std::exp(damping / 2 * share);
  const double magnification = phase.real();
  std::array<Complex, 2> bands{};
  Sum result;
  for (std::size_t k = 0; k < terms; ++k, phase *= turn) {
    const Uncertain<Complex>& sample = samples[k][function];
    const Complex density = sample.value * phase;
    const Complex inverse = reciprocal(frequency(k));
    const Complex term = density * inverse;
    result.value.value += weights[k].value * term.real();
    result.value.error += weights[k].value * (sample.error * magnification * magnitude(inverse) +
                                              epsilon * double(4 + k) * magnitude(term));
    for (std::size_t i = 0; i < bands.size(); ++i) bands[i] += weights[k].bands[i] * term;
    result.nearby += 2 * weights[k].envelope * density.real();
  }
  result.value.value *= 1 - std::exp(-damping);
  result.value.error += std::exp(-damping) * (1 + 4 * std::abs(result.value.value));
  // A jump at t leaves a tenth of its size in the wider band, and half of it as error.
  result.unsettled = 8 * std::max(magnitude(bands[0]), magnitude(bands[1]));
  result.nearby = std::abs(result.nearby);
  result.resolution = 8 * horizon / double(terms);
  return result;
}

template <class Truncation>
Real Inversion::refine(std::size_t function, double time, const Grain& grain,
                       Truncation truncation) {
  const double ripple = grain.at(time);
  for (std::size_t terms = fewest_terms;; terms *= 2) {
    const Sum result = sum(function, time, terms);
    const double error = truncation(result, terms, result.resolution <= ripple);
    if (2 * terms > most_terms_ || error <= std::max(good_enough, 4 * result.value.error)) {
      return {result.value.value, result.value.error + error};
    }
  }
}

Real Inversion::distribution(std::size_t function, double time, const Grain& grain) {
  return refine(function, time, grain, [&](const Sum& result, std::size_t, bool is_resolved) {
    if (!is_resolved) return result.nearby;
    // Over four standard deviations of the noise from the sample values near t.
    const double noise = std::sqrt(result.nearby * grain.largest_sample_atom());
    return std::min(result.unsettled + noise, result.nearby);
  });
}

Real Inversion::transient(std::size_t function, std::size_t busy_period, double rate, double time,
                          const Grain& grain) {
  return refine(function, time, grain, [&](const Sum& result, std::size_t terms, bool is_resolved) {
    if (is_resolved && grain.largest_sample_atom() == 0) return result.unsettled;
    const double reach = std::min(1.0, rate * result.resolution / 8);
    const Sum period = sum(busy_period, time, terms);
    const double ripple = is_resolved ? std::sqrt(period.nearby * grain.largest_sample_atom())
                                      : std::max(1 - period.value.value, 0.0) + period.nearby;
    return result.unsettled + reach * ripple;
  });
}

Real Inversion::quantile(std::size_t function, double level, double guess, const Grain& grain) {
  const auto at = [&](double time) { return distribution(function, time, grain); };
  const auto excess = [&](double time) { return at(time).value - level; };
  const auto is_usable = [&](double time) {
    return time > 1e-100 * time_unit_ && time < 1e100 * time_unit_;
  };

  // The steps start short, because each new horizon needs new transforms.
  double near = guess;
  double near_excess = excess(near);
  double far = near;
  double far_excess = near_excess;
  const bool goes_up = near_excess < 0;
  for (double ratio = 1.2; (far_excess < 0) == goes_up; ratio = std::pow(ratio, 1.5)) {
    near = std::exchange(far, goes_up ? far * ratio : far / ratio);
    if (!is_usable(far)) return goes_up ? Real{infinity, infinity} : Real{0, near};
    near_excess = std::exchange(far_excess, excess(far));
    if (std::isnan(far_excess)) return {infinity, infinity};
  }
  if (!goes_up) {
    std::swap(near, far);
    std::swap(near_excess, far_excess);
  }
  std::uintmax_t iterations = 100;
  const auto [low, high] = boost::math::tools::toms748_solve(
      [&](double x) { return excess(near * std::exp(x)); }, 0.0, std::log(far / near), near_excess,
      far_excess, [](double a, double b) { return b - a < 1e-9; }, iterations);
  const double root = near * std::exp((low + high) / 2);

  // The quantile lies between two times at which the function is surely below and above the level.
  const double doubt = std::min(at(root).error, 1e-4) + 1e-9;
  const auto is_below = [&](const Real& value) { return value.value + value.error < level; };
  const auto is_above = [&](const Real& value) { return value.value - value.error >= level; };
  double before = doubt;
  while (before < 1 && !is_below(at(root * (1 - before)))) before *= 2;
  double after = doubt;
  while (after < 1e3 && !is_above(at(root * (1 + after)))) after *= 2;
  return {root, after < 1e3 ? root * std::max(std::min(before, 1.0), after) : infinity};
}

}  // namespace switchq::analytic::transform

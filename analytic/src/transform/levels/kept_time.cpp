#include "transform/levels/kept_time.hpp"

namespace switchq::analytic::transform {
namespace {

// Given X, let b be the transform of an attempt at a = s + σ, and r = a / clock - 1. The complement
// of the cycle is then (1 - b) / (1 + r b).

/// Up to this |r| the series in r needs at most 28 terms.
constexpr double largest_series_ratio = 0.25;

/// Whether a sum over the values is quicker than the other two ways (empirical).
bool has_few_atoms(const Part& part) {
  return !part.family->atoms().empty() && part.family->atoms().size() < 100;
}

/// Sums the complement over values of X, with its derivatives by r and (through b) by a.
template <class T>
struct Average {
  T ratio;
  T complement{};
  T by_ratio{};
  T by_attempt{};
  double error = 0;
  /// The sum of the terms' magnitudes.
  double magnitudes = 0;

  void add(double weight, T value, T lost, T slope) {
    const T inverse = reciprocal(1.0 + ratio * value);
    const T term = weight * lost * inverse;
    complement += term;
    by_ratio -= term * value * inverse;
    by_attempt += weight * slope * (1.0 + ratio) * inverse * inverse;
    magnitudes += rough_magnitude(term);
  }
};

/// For small r, a geometric series in transforms of X at multiples of a.
template <class T>
void sum_series(Average<T>& average, const Law& kept, const Lst<T>& redrawn, T total_rate) {
  Lst<T> redrawn_power;
  Lst<T> previous;
  T power{1};
  T power_slope{};
  for (int j = 1; magnitude(power) * magnitude(previous.value) > epsilon / 16; ++j) {
    redrawn_power = redrawn_power * redrawn;
    Lst<T> time = kept.lst(double(j) * total_rate);
    time.slope *= j;
    const Lst<T> next = redrawn_power * time;
    const T step = next.complement - previous.complement;
    average.complement += power * step;
    average.by_ratio += power_slope * step;
    average.by_attempt += power * (next.slope - previous.slope);
    average.error += magnitude(power) * (next.complement_error + previous.complement_error);
    average.magnitudes += magnitude(power * step);
    power_slope = -power - average.ratio * power_slope;
    power *= -average.ratio;
    previous = next;
    // At a complex argument one transform can be small by chance while later ones are not.
    if (!is_real<T>) previous.value = 1;
  }
}

/// For larger r, where a is within a few σ of 0 and the integrand varies on the scale 1 / |a|.
template <class T>
void sum_panels(Average<T>& average, const Law& kept, std::size_t part, const Lst<T>& redrawn,
                T total_rate) {
  Panels& panels = kept.panels(part);
  const double share = kept.parts()[part].probability;
  const int level = panels.level_for(1.2 / (magnitude(total_rate) * kept.factor()));
  const double width = std::ldexp(kept.factor(), level);
  std::array<Decay<T>, Panels::node_count> inner;
  for (std::size_t i = 0; i < inner.size(); ++i) {
    inner[i] = decay(total_rate * (width * Panels::nodes()[i]));
  }
  double tail = share;
  // Bounds what is lost by counting the tail as a cycle that never ends.
  double rest = 0;
  for (std::size_t count = 0; count < Panels::most_panels; ++count) {
    const Panels::Panel* panel = panels.panel(level, count);
    if (panel == nullptr) break;
    const Lst<T> start = redrawn * constant_lst(width * panel->index, total_rate);
    for (std::size_t i = 0; i < inner.size(); ++i) {
      const T value = start.value * inner[i].value;
      average.add(share * panel->weights[i], value,
                  start.complement + start.value * inner[i].complement,
                  start.slope * inner[i].value + width * Panels::nodes()[i] * value);
    }
    tail = share * panel->tail;
    const double pull = magnitude(start.value) * (1 + magnitude(average.ratio));
    rest = tail * std::min(1.0, 2 * pull);
    if (rest <= epsilon / 16 * magnitude(average.complement + tail)) break;
  }
  average.complement += tail;
  average.error += rest + 4 * panels.relative_error() * (average.magnitudes + tail);
}

/// The sum of c_n σ^(n - first) E X^n / n! from n = `first`, for a small σX, where the closed forms
/// cancel. Its terms are positive; the error is taken from the last, once they fall quickly.
Real growth_series(const Law& kept, double rate, int first, double (*coefficient)(int)) {
  Real sum;
  Real term;
  for (int n = first; n <= 7; ++n) {
    term = coefficient(n) * std::pow(rate, n - first) / std::tgamma(n + 1) * kept.moment(n);
    sum = sum + term;
  }
  return {sum.value, sum.error + term.value + 4 * epsilon * sum.value};
}

Real better_of(const Real& direct, const Real& series) {
  const bool agree = std::abs(direct.value - series.value) <= direct.error + series.error;
  return agree && series.error < direct.error ? series : direct;
}

}  // namespace

template <class T>
Cycle<T> kept_cycle(const Law& kept, const Lst<T>& redrawn, T total_rate, T clock) {
  const T inverse_clock = reciprocal(clock);
  Average<T> average{(total_rate - clock) * inverse_clock};
  if (magnitude(average.ratio) <= largest_series_ratio &&
      !std::ranges::all_of(kept.parts(), has_few_atoms)) {
    sum_series(average, kept, redrawn, total_rate);
  } else {
    for (std::size_t i = 0; i < kept.parts().size(); ++i) {
      const Part& part = kept.parts()[i];
      if (!has_few_atoms(part)) {
        sum_panels(average, kept, i, redrawn, total_rate);
        continue;
      }
      for (const Atom& atom : part.family->atoms()) {
        const Lst<T> attempt = redrawn * constant_lst(kept.factor() * atom.value, total_rate);
        average.add(part.probability * atom.probability, attempt.value, attempt.complement,
                    attempt.slope);
      }
    }
  }
  const T by_total_rate = average.by_attempt + average.by_ratio * inverse_clock;
  const double size = magnitude(average.complement);
  const double redrawn_error =
      redrawn.complement == 0.0
          ? 0
          : size * (redrawn.complement_error / magnitude(redrawn.complement) +
                    redrawn.value_error / std::max(magnitude(redrawn.value), 1e-300));
  return {average.complement, by_total_rate,
          -average.by_ratio * (1.0 + average.ratio) * inverse_clock,
          average.error + redrawn_error +
              epsilon * (8 * average.magnitudes + 2 * magnitude(average.by_attempt * total_rate))};
}

template Cycle<double> kept_cycle(const Law&, const Lst<double>&, double, double);
template Cycle<Complex> kept_cycle(const Law&, const Lst<Complex>&, Complex, Complex);

Growth growth_of(const Law& kept, double rate) {
  const Lst<double> once = kept.lst(-rate);
  if (std::isinf(once.value)) return {infinity, infinity, infinity};
  const Real mean = Real(-once.complement, once.complement_error) / rate;
  const Real slope(once.slope, (2 * once.value_error / once.value + 8 * epsilon) * once.slope);
  Growth growth{mean, infinity, (slope - mean) / rate};
  const Lst<double> twice = kept.lst(-2 * rate);
  if (std::isinf(twice.value)) return growth;
  growth.square = (Real(-twice.complement, twice.complement_error) / rate - 2 * mean) / rate;
  if (rate * mean.value < 1e-2) {
    growth.square = better_of(growth.square,
                              growth_series(kept, rate, 2, [](int n) { return std::exp2(n) - 2; }));
    growth.drift =
        better_of(growth.drift, growth_series(kept, rate, 2, [](int n) { return n - 1.0; }));
  }
  return growth;
}

}  // namespace switchq::analytic::transform

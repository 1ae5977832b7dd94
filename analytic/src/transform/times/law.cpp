#include "transform/times/law.hpp"

#include "common/assumptions.hpp"

#include <stdexcept>

namespace switchq::analytic::transform {
namespace {

/// Up to here a sum over the values is quicker than a quadrature.
constexpr std::size_t few_values = 32;

/// The same distribution under the name with the simplest formulas.
Distribution simplified(const Distribution& distribution) {
  if (minimum(distribution) == maximum(distribution)) return Deterministic{minimum(distribution)};
  if (const auto rate = exponential_rate(distribution)) return Exponential{*rate};
  if (const auto* d = std::get_if<Empirical>(&distribution); d && d->values->size() <= few_values) {
    return Discrete{*d->values, std::vector(d->values->size(), 1 / double(d->values->size()))};
  }
  return distribution;
}

double log_one_plus(double x) { return std::log1p(x); }

Complex log_one_plus(Complex z) {
  if (magnitude(z) > 1e100) return std::log(z);
  return {std::log1p(z.real() * (2 + z.real()) + z.imag() * z.imag()) / 2,
          std::atan2(z.imag(), 1 + z.real())};
}

/// The transforms that have a closed form; the others go to the quadrature.
template <class T>
struct Transform {
  const Law& law;
  const std::optional<PhaseLaw>& phases;
  T s;

  Lst<T> operator()(const Deterministic& d) const { return constant_lst(d.value, s); }
  Lst<T> operator()(const Exponential& d) const { return exponential_lst(d.rate, s); }
  Lst<T> operator()(const PhaseType& /*d*/) const { return phases->lst(s); }
  Lst<T> operator()(const auto& /*d*/) const { return law.cells().lst(s); }

  Lst<T> operator()(const Erlang& d) const {
    if (d.k > 8) return (*this)(Gamma{double(d.k), d.rate});
    const T inverse = reciprocal(d.rate + s);
    const T phase = d.rate * inverse;
    T value = phase;
    T powers{1};
    for (int k = 1; k < d.k; ++k) {
      powers += value;
      value *= phase;
    }
    return Lst<T>::with_rounding(value, s * inverse * powers, double(d.k) * inverse * value,
                                 2 * d.k);
  }

  Lst<T> operator()(const Gamma& d) const {
    const T exponent = d.shape * log_one_plus(s / d.rate);
    const auto [value, complement] = decay(exponent);
    auto lst =
        Lst<T>::with_rounding(value, complement, d.shape * reciprocal(d.rate + s) * value, 3);
    const double drift = 3 * epsilon * magnitude(exponent) * magnitude(value);
    lst.value_error += drift;
    lst.complement_error += drift;
    return lst;
  }

  Lst<T> operator()(const Uniform& d) const {
    const double width = d.max - d.min;
    const T z = s * width;
    const T complement = uniform_complement(z);
    const bool is_small = magnitude(z) <= 1;
    const Decay<T> end = is_small ? Decay<T>{{}, z * (1.0 - complement)} : decay(z);
    const T value = is_small ? 1.0 - complement : end.complement * reciprocal(z);
    const T drop = is_small ? end.complement - complement : value - end.value;
    const T slope = magnitude(z) < 1e-100 ? T{width / 2} : width * drop * reciprocal(z);
    const auto from_zero = Lst<T>::with_rounding(value, complement, slope, 6);
    return d.min == 0 ? from_zero : constant_lst(d.min, s) * from_zero;
  }

  Lst<T> operator()(const Hyperexponential& d) const {
    return mixture(d.probabilities, [&](std::size_t i) { return exponential_lst(d.rates[i], s); });
  }

  Lst<T> operator()(const Discrete& d) const {
    if (d.values.size() > few_values) return law.cells().lst(s);
    return mixture(d.probabilities, [&](std::size_t i) { return constant_lst(d.values[i], s); });
  }

  static Lst<T> mixture(const std::vector<double>& probabilities, const auto& part) {
    Lst<T> sum{0};
    for (std::size_t i = 0; i < probabilities.size(); ++i) {
      if (probabilities[i] > 0) add_part(sum, probabilities[i], part(i));
    }
    return sum;
  }
};

struct Moment {
  const std::optional<PhaseLaw>& phases;
  int order;

  Real operator()(const Normal& /*d*/) const {
    throw std::logic_error("normal is not supported here");
  }
  Real operator()(const Triangular& /*d*/) const {
    throw std::logic_error("triangular is not supported here");
  }
  Real operator()(const Mixture& /*d*/) const {
    throw std::logic_error("mixture is not supported here");
  }
  Real operator()(const Deterministic& d) const { return near(power(d.value)); }
  Real operator()(const Exponential& d) const { return (*this)(Gamma{1, d.rate}); }
  Real operator()(const Erlang& d) const { return (*this)(Gamma{double(d.k), d.rate}); }

  Real operator()(const Gamma& d) const {
    double product = 1;
    for (int i = 0; i < order; ++i) product *= (d.shape + i) / d.rate;
    return near(product);
  }
  Real operator()(const Uniform& d) const {
    double sum = 0;
    for (int i = 0; i <= order; ++i) sum += std::pow(d.min, i) * std::pow(d.max, order - i);
    return near(sum / (order + 1), 2);
  }
  Real operator()(const Hyperexponential& d) const {
    long double sum = 0;
    for (std::size_t i = 0; i < d.rates.size(); ++i) sum += d.probabilities[i] / power(d.rates[i]);
    return near(std::tgamma(order + 1) * static_cast<double>(sum), 3);
  }
  Real operator()(const Discrete& d) const {
    long double sum = 0;
    for (std::size_t i = 0; i < d.values.size(); ++i)
      sum += d.probabilities[i] * power(d.values[i]);
    return near(static_cast<double>(sum), 3);
  }
  Real operator()(const Empirical& d) const {
    long double sum = 0;
    for (const double value : *d.values) sum += power(value);
    return near(static_cast<double>(sum / d.values->size()), 4);
  }
  Real operator()(const Lognormal& d) const {
    const double spread = order * d.sigma * d.sigma / 2;
    return near(std::exp(order * (d.mu + spread)), 1 + 2 * (std::abs(d.mu) + spread));
  }
  Real operator()(const Weibull& d) const {
    return near(power(d.scale) * std::tgamma(1 + order / d.shape), 4 + 4 / d.shape);
  }
  Real operator()(const Pareto& d) const {
    return d.shape > order ? near(power(d.min) * d.shape / (d.shape - order), 2) : Real{infinity};
  }
  Real operator()(const PhaseType& /*d*/) const {
    return near(phases->moment(order), 4 * double(phases->size()));
  }

  [[nodiscard]] double power(double x) const {
    double product = x;
    for (int i = 1; i < order; ++i) product *= x;
    return product;
  }
  [[nodiscard]] Real near(double value, double operations = 1) const {
    return rounded(value, order * operations);
  }
};

}  // namespace

Law::Law(const Distribution& distribution, double factor, Work* work)
    : distribution_(simplified(distribution)), factor_(factor), work_(work) {
  if (const auto* d = std::get_if<PhaseType>(&distribution_)) phases_.emplace(*d);
}

bool Law::diverges_at(double s) const {
  if (const auto* d = std::get_if<Exponential>(&distribution_)) return d->rate + s <= 0;
  if (const auto* d = std::get_if<Erlang>(&distribution_)) return d->rate + s <= 0;
  if (const auto* d = std::get_if<Gamma>(&distribution_)) return d->rate + s <= 0;
  if (const auto* d = std::get_if<Weibull>(&distribution_)) return d->shape < 1;
  if (const auto* d = std::get_if<Hyperexponential>(&distribution_)) {
    for (std::size_t i = 0; i < d->rates.size(); ++i) {
      if (d->probabilities[i] > 0 && d->rates[i] + s <= 0) return true;
    }
  }
  return std::holds_alternative<Lognormal>(distribution_) ||
         std::holds_alternative<Pareto>(distribution_);
}

template <class T>
Lst<T> Law::lst(T s) const {
  if (s == 0.0) return {1, 0, moment(1).value};
  const bool is_tilted = is_real<T> && std::real(s) < 0;
  const Lst<T> endless{infinity, -infinity, infinity};
  if (is_tilted && diverges_at(std::real(s) * factor_)) return endless;
  Lst<T> lst = std::visit(Transform<T>{*this, phases_, s * factor_}, distribution_);
  if (is_tilted && !std::isfinite(std::real(lst.value))) return endless;
  lst.slope *= factor_;
  // What a rounding of the argument does.
  const double drift = 2 * epsilon * magnitude(s * lst.slope);
  lst.value_error += drift;
  lst.complement_error += drift;
  return lst;
}

template Lst<double> Law::lst(double) const;
template Lst<Complex> Law::lst(Complex) const;

Real Law::moment(int order) const {
  const Real unscaled = std::visit(Moment{phases_, order}, distribution_);
  return factor_ == 1 ? unscaled : rounded(std::pow(factor_, order), order) * unscaled;
}

bool Law::is_constant() const { return std::holds_alternative<Deterministic>(distribution_); }

double Law::cost() const {
  constexpr double quadrature = 40;
  if (phases_)
    return 4 + std::pow(double(phases_->size()), 2) * (1 + double(phases_->size()) / 20) / 8;
  if (const auto* d = std::get_if<Hyperexponential>(&distribution_))
    return 1 + double(d->rates.size()) / 4;
  if (const auto* d = std::get_if<Discrete>(&distribution_)) {
    return std::min(double(d->values.size()), quadrature);
  }
  const bool needs_cells = std::holds_alternative<Lognormal>(distribution_) ||
                           std::holds_alternative<Weibull>(distribution_) ||
                           std::holds_alternative<Pareto>(distribution_) ||
                           std::holds_alternative<Empirical>(distribution_);
  return needs_cells ? quadrature : 1;
}

Cells& Law::cells() const {
  if (!cells_) cells_ = std::make_shared<Cells>(distribution_, work_);
  return *cells_;
}

}  // namespace switchq::analytic::transform

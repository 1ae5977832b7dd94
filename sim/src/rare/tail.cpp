#include "rare/tail.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/toms748_solve.hpp>

#include "rare/phase_survival.hpp"

#include <stdexcept>

namespace switchq::sim {
namespace {

namespace policies = boost::math::policies;

using Formulas = Tail::Formulas;
using Policy = policies::policy<policies::promote_double<false>,
                                policies::overflow_error<policies::ignore_error>>;

/// Leaves room to multiply by any rate.
constexpr double tiniest = 1e-250;

Formulas formulas_of(const Normal& /*d*/) {
  throw std::logic_error("normal is not supported here");
}
Formulas formulas_of(const Triangular& /*d*/) {
  throw std::logic_error("triangular is not supported here");
}
Formulas formulas_of(const Mixture& /*d*/) {
  throw std::logic_error("mixture is not supported here");
}
Formulas formulas_of(const Deterministic& d) {
  return {[d](double x) { return x < d.value ? 1.0 : 0.0; }, [d](double) { return d.value; }, 0.1};
}

Formulas formulas_of(const Exponential& d) {
  return {.survival = [d](double x) { return std::exp(-d.rate * x); },
          .inverse = [d](double p) { return -std::log(p) / d.rate; },
          .memoryless = true};
}

Formulas formulas_of(const Gamma& d) {
  if (d.shape == 1) return formulas_of(Exponential{d.rate});
  return {[d](double x) { return boost::math::gamma_q(d.shape, d.rate * x, Policy()); },
          [d](double p) { return boost::math::gamma_q_inv(d.shape, p, Policy()) / d.rate; }, 8};
}

Formulas formulas_of(const Erlang& d) {
  return formulas_of(Gamma{static_cast<double>(d.k), d.rate});
}

Formulas formulas_of(const Uniform& d) {
  return {[d](double x) { return x >= d.max ? 0 : std::min(1.0, (d.max - x) / (d.max - d.min)); },
          [d](double p) { return d.max - p * (d.max - d.min); }, 0.1};
}

Formulas formulas_of(const Hyperexponential& d) {
  const auto survival = [d](double x) {
    double sum = 0;
    for (std::size_t i = 0; i < d.rates.size(); ++i) {
      sum += d.probabilities[i] * std::exp(-d.rates[i] * x);
    }
    return sum;
  };
  // The logarithm of the survival is convex, so Newton's method rises to the root without fail.
  const auto inverse = [d](double p) {
    double x = 0;
    for (double excess = 1; excess > 1e-6;) {
      double share = 0;
      double density = 0;
      for (std::size_t i = 0; i < d.rates.size(); ++i) {
        const double term = d.probabilities[i] * std::exp(-d.rates[i] * x);
        share += term;
        density += term * d.rates[i];
      }
      excess = std::log(share / p);
      if (excess > 0) x += excess * share / density;
    }
    return x;
  };
  return {survival, inverse, static_cast<double>(d.rates.size())};
}

Formulas formulas_of(const PhaseType& d) {
  const PhaseSurvival survival(d);
  const auto inverse = [survival, average = mean(d)](double p) {
    const auto excess = [&](double x) { return std::log(std::max(survival(x), tiniest / 2) / p); };
    if (excess(0) <= 0) return 0.0;
    std::uintmax_t most_steps = 500;
    return boost::math::tools::bracket_and_solve_root(excess, -average * std::log(p), 4.0, false,
                                                      boost::math::tools::eps_tolerance<double>(36),
                                                      most_steps, Policy())
        .second;
  };
  const auto phases = static_cast<double>(d.initial.size());
  return {survival, inverse, 30 + phases * phases};
}

Formulas formulas_of(const Discrete& d) {
  std::vector<std::size_t> order(d.values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) { return d.values[i]; });
  std::vector<double> falling;
  std::vector<double> share_of_first = {0};
  for (const std::size_t i : order) {
    if (d.probabilities[i] == 0) continue;
    falling.push_back(d.values[i]);
    share_of_first.push_back(share_of_first.back() + d.probabilities[i]);
  }
  return {[=](double x) {
            const auto rest = std::ranges::lower_bound(falling, x, std::greater());
            return share_of_first[rest - falling.begin()];
          },
          [=](double p) {
            const std::size_t count =
                std::ranges::upper_bound(share_of_first, p) - share_of_first.begin();
            return falling[std::min(count, falling.size()) - 1];
          }};
}

Formulas formulas_of(const Empirical& d) {
  const auto count = static_cast<double>(d.values->size());
  return {
      [values = d.values, count](double x) {
        return static_cast<double>(values->end() - std::ranges::upper_bound(*values, x)) / count;
      },
      [values = d.values, count](double p) {
        return *(values->end() - 1 - static_cast<std::ptrdiff_t>(std::min(p * count, count - 1)));
      },
      4};
}

Formulas formulas_of(const Lognormal& d) {
  const double width = d.sigma * std::numbers::sqrt2;
  return {[d, width](double x) { return std::erfc((std::log(x) - d.mu) / width) / 2; },
          [d, width](double p) {
            return std::exp(d.mu + width * boost::math::erfc_inv(2 * p, Policy()));
          },
          3};
}

Formulas formulas_of(const Weibull& d) {
  return {[d](double x) { return std::exp(-std::pow(x / d.scale, d.shape)); },
          [d](double p) { return d.scale * std::pow(-std::log(p), 1 / d.shape); }, 3};
}

Formulas formulas_of(const Pareto& d) {
  return {[d](double x) { return x <= d.min ? 1 : std::pow(d.min / x, d.shape); },
          [d](double p) { return d.min * std::pow(p, -1 / d.shape); }, 2};
}

}  // namespace

Tail::Tail(const Distribution& distribution, Source source)
    : formulas_(std::visit([](const auto& d) { return formulas_of(d); }, distribution)),
      source_(source) {}

double Tail::draw_between(double above, double at_most, Variates& variates) const {
  // Ordinary draws are far cheaper than the inverse, and one of them usually fits.
  const auto ordinary_tries = static_cast<int>(8 + 4 * cost());
  const double start = formulas_.memoryless ? std::max(above, 0.0) : 0;
  for (int i = 0; i < ordinary_tries; ++i) {
    const double x = start + variates.draw(source_);
    if (x > above && x <= at_most) return x;
  }
  const double most = survival(above);
  if (most < tiniest) return above;
  const double least = at_most == never ? 0 : survival(at_most);
  const double p = least + variates.draw(unit_uniform) * (most - least);
  return std::min(at_most, formulas_.inverse(std::clamp(p, tiniest, std::nextafter(1.0, 0.0))));
}

}  // namespace switchq::sim

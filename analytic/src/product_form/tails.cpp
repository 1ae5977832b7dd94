#include "product_form/tails.hpp"

#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include <boost/math/special_functions/gamma.hpp>

#include "common/phases.hpp"

namespace switchq::analytic::product_form {
namespace {

namespace policies = boost::math::policies;
using Policy = policies::policy<policies::promote_double<false>,
                                policies::overflow_error<policies::ignore_error>>;

Tails of_hazard(double hazard) { return {-std::expm1(-hazard), std::exp(-hazard)}; }

Tails of_gamma(double shape, double x) {
  const GammaTails tails = gamma_tails(shape, x);
  return {static_cast<double>(tails.below), tails.above};
}

Tails tails_at(const Exponential& d, double x) { return of_hazard(d.rate * x); }
Tails tails_at(const Erlang& d, double x) { return of_gamma(d.k, d.rate * x); }
Tails tails_at(const Gamma& d, double x) { return of_gamma(d.shape, d.rate * x); }
Tails tails_at(const Weibull& d, double x) { return of_hazard(std::pow(x / d.scale, d.shape)); }

Tails tails_at(const Pareto& d, double x) {
  return of_hazard(x > d.min ? d.shape * std::log(x / d.min) : 0);
}

Tails tails_at(const Uniform& d, double x) {
  const double inside = std::clamp(x, d.min, d.max);
  return {(inside - d.min) / (d.max - d.min), (d.max - inside) / (d.max - d.min)};
}

Tails tails_at(const Lognormal& d, double x) {
  const double z = (std::log(x) - d.mu) / (d.sigma * std::numbers::sqrt2);
  return {std::erfc(-z) / 2, std::erfc(z) / 2};
}

Tails tails_at(const Hyperexponential& d, double x) {
  Tails sum{0, 0};
  for (std::size_t i = 0; i < d.rates.size(); ++i) {
    const Tails branch = of_hazard(d.rates[i] * x);
    sum = {sum.below + d.probabilities[i] * branch.below,
           sum.above + d.probabilities[i] * branch.above};
  }
  return sum;
}

using Row = std::vector<double>;
using Matrix = std::vector<Row>;

Row times(const Row& row, const Matrix& matrix) {
  Row product(row.size());
  for (std::size_t i = 0; i < row.size(); ++i) {
    for (std::size_t j = 0; j < row.size(); ++j) product[j] += row[i] * matrix[i][j];
  }
  return product;
}

/// The chances of each phase after `step`, absorption last: a short step by uniformisation, then
/// squared. Unlike a general matrix exponential, it never subtracts.
Matrix transitions_over(const Phases& walk, double fastest, double step) {
  const std::size_t end = walk.phases.size();
  Matrix jump(end + 1, Row(end + 1));
  for (std::size_t i = 0; i <= end; ++i) {
    if (i < end) {
      for (const Step& move : walk.phases[i].moves) jump[i][move.phase] = move.weight / fastest;
      jump[i][end] = walk.phases[i].exit_rate / fastest;
    }
    jump[i][i] = std::max(0.0, 1 - std::accumulate(jump[i].begin(), jump[i].end(), 0.0));
  }
  const int squarings = std::max(0, std::ilogb(fastest * step) + 2);
  const double jumps = std::ldexp(fastest * step, -squarings);
  Matrix result(end + 1, Row(end + 1));
  for (std::size_t i = 0; i <= end; ++i) {
    Row term(end + 1);
    term[i] = std::exp(-jumps);
    for (int n = 1; n <= 20; ++n, term = times(term, jump)) {
      for (std::size_t j = 0; j <= end; ++j) {
        result[i][j] += term[j];
        term[j] *= jumps / n;
      }
    }
  }
  for (int i = 0; i < squarings; ++i) {
    const Matrix half = result;
    for (Row& row : result) {
      row = times(row, half);
      const double sum = std::accumulate(row.begin(), row.end(), 0.0);
      for (double& chance : row) chance /= sum;  // or rounding would double with each squaring
    }
  }
  return result;
}

std::vector<Tails> phase_type_tails(const PhaseType& d, double step, std::size_t steps) {
  double fastest = 0;
  for (std::size_t i = 0; i < d.initial.size(); ++i)
    fastest = std::max(fastest, -d.generator[i][i]);
  const Matrix transitions = transitions_over(phases_of(d), fastest, step);
  Row chances = d.initial;
  chances.push_back(0);
  std::vector<Tails> tails;
  for (; tails.size() <= steps; chances = times(chances, transitions)) {
    tails.push_back({chances.back(), std::accumulate(chances.begin(), chances.end() - 1, 0.0)});
  }
  return tails;
}

}  // namespace

std::vector<Tails> tails_along(const Distribution& distribution, double step, std::size_t steps) {
  if (const auto* d = std::get_if<PhaseType>(&distribution))
    return phase_type_tails(*d, step, steps);
  std::vector<Tails> tails(steps + 1);
  std::visit(
      [&](const auto& d) {
        if constexpr (requires { tails_at(d, step); }) {
          for (std::size_t i = 1; i <= steps; ++i)
            tails[i] = tails_at(d, step * static_cast<double>(i));
        }
      },
      distribution);
  return tails;
}

GammaTails gamma_tails(double shape, double x) {
  if (shape == 0) return {1, 0};
  const double log_first_term = shape * std::log(x) - x - boost::math::lgamma(shape + 1, Policy());
  if (log_first_term < -600 && x < shape) {
    double series = 1;
    double term = 1;
    for (double next = shape + 1; term > 1e-18; ++next) series += term *= x / next;
    return {Wide::exp(log_first_term) * series, 1};
  }
  if (x < shape) {
    const double below = boost::math::gamma_p(shape, x, Policy());
    if (below < 0.9) return {below, 1 - below};
  }
  const double above = boost::math::gamma_q(shape, x, Policy());
  return {1 - above, above};
}

}  // namespace switchq::analytic::product_form

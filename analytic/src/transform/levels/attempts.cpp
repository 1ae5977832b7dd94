// The formulas are ours: docs/transforms.md, "Traffic and moments".
#include "transform/levels/attempts.hpp"

namespace switchq::analytic::transform {
namespace {

/// σ × the width of a quadrature panel. 30 nodes then integrate exp(3σx) to rounding.
constexpr double attempt_panel = 4;
/// Beyond this σx, exp(-σx) is below the least double.
constexpr double certain_interruption = 750;
/// The rounding of one node's term, and of a sum of some thousands of them.
constexpr double node_sum_operations = 256;

/// The integrals of v^n exp(-zv) over [0, 1], for n = 0, 1, 2.
std::array<double, 3> damped_powers(double z) {
  std::array<double, 3> integrals{};
  if (std::abs(z) > 1) {
    const Decay<double> end = decay(z);
    integrals[0] = end.complement / z;
    for (const int n : {1, 2}) integrals[n] = (n * integrals[n - 1] - end.value) / z;
    return integrals;
  }
  double term = 1;
  for (int j = 0; std::abs(term) > epsilon / 8; term *= -z / ++j) {
    for (const int n : {0, 1, 2}) integrals[n] += term / (n + j + 1);
  }
  return integrals;
}

/// The integral of exp(sign × (σ + s) v) over [0, time].
Expansion exponential_integral(double time, double rate, double sign) {
  const std::array<double, 3> powers = damped_powers(-sign * rate * time);
  return Expansion(time * powers[0], sign * time * time * powers[1],
                   time * time * time * powers[2] / 2);
}

/// Adds weight × value. A sum's rounding is counted once, when it is complete.
void accumulate(std::array<long double, 3>& sums, double weight, const Expansion& value) {
  for (std::size_t n = 0; n < sums.size(); ++n) sums[n] += weight * value[n].value;
}

Expansion as_expansion(const std::array<long double, 3>& sums, double relative_error) {
  const auto term = [&](std::size_t n) {
    return rounded(static_cast<double>(sums[n]), node_sum_operations + relative_error / epsilon);
  };
  return Expansion(term(0), term(1), term(2));
}

QuadratureRule rule_for(const Law& law, double rate, double horizon) {
  const double unit = 1 / (rate * law.factor());
  QuadratureRule rule = quadrature_rule(law.distribution(), horizon * unit,
                                        [&](double /*time*/) { return attempt_panel * unit; });
  for (Atom& node : rule.nodes) node.value *= law.factor();
  return rule;
}

Attempt attempt_of_one(const Law& law, double rate) {
  const QuadratureRule rule = rule_for(law, rate, certain_interruption);
  std::array<long double, 3> success{};
  std::array<long double, 3> length{};
  for (const auto [time, probability] : rule.nodes) {
    accumulate(success, probability * std::exp(-rate * time), Expansion(1, -time, time * time / 2));
    accumulate(length, probability, exponential_integral(time, rate, -1));
  }
  if (rule.beyond > 0) accumulate(length, rule.beyond, Expansion(1) / Expansion(rate, 1));
  return {as_expansion(success, rule.relative_error), as_expansion(length, rule.relative_error)};
}

/// The means of G, G² and G³, for G = (exp((σ + s) X) - 1) / (σ + s).
std::array<Expansion, 3> growth_powers(const Law& kept, double rate) {
  const Lst<double> steepest = kept.lst(-3 * rate);
  const Expansion endless(infinity, infinity, infinity);
  if (std::isinf(steepest.value)) return {endless, endless, endless};

  const QuadratureRule rule = rule_for(kept, rate, infinity);
  std::array<std::array<long double, 3>, 3> sums{};
  long double reached = 0;
  for (const auto [time, probability] : rule.nodes) {
    // The cube root of the weight goes in first, since the cube of G alone may overflow.
    const double root = std::cbrt(probability);
    const Expansion growth = root * exponential_integral(time, rate, 1);
    accumulate(sums[0], root * root, growth);
    accumulate(sums[1], root, growth * growth);
    accumulate(sums[2], 1, growth * growth * growth);
    reached += whole_power(root * std::exp(rate * time), 3);
  }
  // The rule drops the far tail. The transform shows what that costs the steepest integrand.
  const double missed = std::abs(steepest.value - double(reached)) + steepest.value_error;
  const double error = rule.relative_error + 4 * missed / double(reached);
  return {as_expansion(sums[0], error), as_expansion(sums[1], error), as_expansion(sums[2], error)};
}

}  // namespace

Attempt attempt_of(std::span<const Law> terms, double rate) {
  Attempt sum;
  for (const Law& term : terms) {
    const Attempt own = attempt_of_one(term, rate);
    sum = {sum.success * own.success, sum.length + sum.success * own.length};
  }
  return sum;
}

// Given the kept time, x = (J + G) / b with the J and b of the terms that are drawn again.
std::array<Expansion, 3> repeated_work(const Attempt& redrawn, const Law* kept, double rate) {
  const auto [g1, g2, g3] =
      kept != nullptr ? growth_powers(*kept, rate) : std::array<Expansion, 3>{};
  const Expansion& j = redrawn.length;
  const Expansion& b = redrawn.success;
  return {(j + g1) / b, (j * j + 2 * j * g1 + g2) / b / b,
          (j * j * j + 3 * j * j * g1 + 3 * j * g2 + g3) / b / b / b};
}

}  // namespace switchq::analytic::transform

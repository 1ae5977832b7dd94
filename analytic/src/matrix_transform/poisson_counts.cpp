// The Poisson law, averaged over the nodes of a quadrature rule. The formulas for the tails are
// ours: see "Stages" in docs/finite-buffers.md.
#include "matrix_transform/poisson_counts.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "distributions/properties.hpp"

namespace switchq::analytic::matrix {
namespace {

constexpr double rounding_unit = std::numeric_limits<double>::epsilon();
/// Smaller terms are dropped, before they underflow.
constexpr double least_term = 1e-305;
/// The rule reaches this many events. Its square still fits a double.
constexpr double most_events = 1e140;
/// What `quadrature_rule` drops at the lower end of a density.
constexpr double dropped_lower_tail = 1e-21;

/// From 30 on by Stirling's series (Abramowitz and Stegun, 6.1.41), which is then good to 1e-19.
long double log_factorial(std::size_t n) {
  const auto x = static_cast<long double>(n);
  if (n < 30) {
    long double product = 1;
    for (std::size_t factor = 2; factor <= n; ++factor) product *= factor;
    return std::log(product);
  }
  const long double y = 1 / (x * x);
  const long double rest =
      1.0L / 12 - y * (1.0L / 360 - y * (1.0L / 1260 - y * (1.0L / 1680 - y / 1188)));
  return x * std::log(x) - x + std::log(2 * std::numbers::pi_v<long double> * x) / 2 + rest / x;
}

double poisson_probability(std::size_t j, double mean) {
  const long double power = j == 0 ? 0 : j * std::log(static_cast<long double>(mean));
  const long double exponent = power - mean - log_factorial(j);
  return exponent < std::log(least_term) ? 0 : static_cast<double>(std::exp(exponent));
}

/// Adds up the counts, one Poisson law at a time.
class CountSums {
 public:
  explicit CountSums(std::size_t size) : exactly_(size) {}

  void add(double mean, double share) {
    const std::size_t size = exactly_.size();
    const auto edge = static_cast<double>(size);
    const auto peak = static_cast<std::size_t>(std::min(mean, edge - 1));
    const double at_peak = share * poisson_probability(peak, mean);

    // If most of the law lies beyond the edge, its tails are whole moments less the part below.
    const bool is_beyond = mean > edge;
    if (is_beyond) {
      at_least_ += share;
      excess_ += share * (mean - edge);
      excess_pairs_ += share * ((mean - edge) * (mean - edge) + edge) / 2;
    }
    double term = at_peak;
    for (std::size_t j = peak; term > least_term; --j) {
      exactly_[j] += term;
      if (is_beyond) add_to_tails(static_cast<double>(j) - edge, -term);
      if (j == 0) break;
      term *= static_cast<double>(j) / mean;
    }
    if (is_beyond) return;

    term = at_peak;
    for (std::size_t j = peak + 1; (term *= mean / static_cast<double>(j)) > least_term; ++j) {
      if (j < size) {
        exactly_[j] += term;
        continue;
      }
      const double over = static_cast<double>(j) - edge;
      add_to_tails(over, term);
      if (over > 2 && term * over * over < 1e-20 * excess_pairs_) break;
    }
  }

  /// For the times beyond the last node, given as parts of E qT and E (qT)².
  void add_far_moments(double first, double second) {
    excess_ += first;
    excess_pairs_ += second / 2;
  }

  /// Those that another, independent, number of events adds.
  [[nodiscard]] CountSums plus(const PoissonCounts& other) const {
    const std::size_t size = exactly_.size();
    CountSums sum(size);
    sum.at_least_ = at_least_;
    sum.excess_ = excess_ + at_least_ * other.excess[0];
    sum.excess_pairs_ = excess_pairs_ + excess_ * other.excess[0];
    if (at_least_ > 0) sum.excess_pairs_ += at_least_ * other.excess_pairs[0];
    for (std::size_t i = 0; i < size; ++i) {
      if (exactly_[i] == 0) continue;
      for (std::size_t j = i; j < size; ++j) sum.exactly_[j] += exactly_[i] * other.exactly[j - i];
      sum.at_least_ += exactly_[i] * other.at_least[size - i];
      sum.excess_ += exactly_[i] * other.excess[size - i];
      sum.excess_pairs_ += exactly_[i] * other.excess_pairs[size - i];
    }
    if (std::isinf(other.excess_pairs[0])) sum.excess_pairs_ = other.excess_pairs[0];
    return sum;
  }

  /// Each tail is the running sum of the one before it.
  [[nodiscard]] PoissonCounts finish(double relative_error) const {
    const std::size_t size = exactly_.size();
    PoissonCounts counts{exactly_, std::vector(size + 1, at_least_), std::vector(size + 1, excess_),
                         std::vector(size + 1, excess_pairs_), relative_error};
    for (std::size_t j = size; j-- > 0;) {
      counts.at_least[j] = counts.at_least[j + 1] + exactly_[j];
      counts.excess[j] = counts.excess[j + 1] + counts.at_least[j + 1];
      counts.excess_pairs[j] = counts.excess_pairs[j + 1] + counts.excess[j + 1];
    }
    return counts;
  }

 private:
  void add_to_tails(double over, double probability) {
    at_least_ += probability;
    excess_ += probability * over;
    excess_pairs_ += probability * over * (over - 1) / 2;
  }

  std::vector<double> exactly_;
  /// The three tails at the size.
  double at_least_ = 0;
  double excess_ = 0;
  double excess_pairs_ = 0;
};

/// The part of E X^order that the nodes miss, unless it is only rounding.
double missed_moment(const Distribution& time, const QuadratureRule& rule, int order) {
  const double whole = moment(time, order);
  if (std::isinf(whole)) return whole;
  if (rule.beyond == 0) return 0;
  double missed = whole;
  for (const Atom& node : rule.nodes) missed -= node.probability * std::pow(node.value, order);
  return missed > 100 * rounding_unit * whole ? missed : 0;
}

}  // namespace

PoissonCounts poisson_counts(const Distribution& time, double shift, double rate,
                             std::size_t size) {
  // P(N = j) is a peak of width √j around j events. Past the last one only polynomials are left.
  const auto width = [&](double t) {
    const double events = rate * t;
    return events > 2 * static_cast<double>(size) + 200 ? t : 4 * (1 + std::sqrt(events)) / rate;
  };
  const QuadratureRule rule = quadrature_rule(time, most_events / std::max(rate, 1.0), width);
  CountSums sums(size);
  for (const Atom& node : rule.nodes) sums.add(rate * node.value, node.probability);
  sums.add_far_moments(rate * missed_moment(time, rule, 1),
                       rate * rate * missed_moment(time, rule, 2));
  PoissonCounts counts = sums.finish(rule.relative_error + 16 * rounding_unit);

  // Under a very heavy load, N = 0 takes a time so short that the rule may have dropped it.
  if (const double shortest = rule.nodes.empty() ? 0 : rule.nodes[0].value;
      counts.exactly[0] > 0 && probability_at(time, shortest) == 0) {
    counts.relative_error += dropped_lower_tail * std::exp(-rate * shortest) / counts.exactly[0];
  }
  if (shift == 0) return counts;
  CountSums within_shift(size);
  within_shift.add(rate * shift, 1);
  return within_shift.plus(counts).finish(counts.relative_error + 16 * rounding_unit);
}

}  // namespace switchq::analytic::matrix

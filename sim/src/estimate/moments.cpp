#include "estimate/moments.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <Eigen/LU>

#include <stdexcept>

namespace switchq::sim {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

double moment(const Normal& /*d*/, int /*n*/) {
  throw std::logic_error("normal is not supported here");
}
double moment(const Triangular& /*d*/, int /*n*/) {
  throw std::logic_error("triangular is not supported here");
}
double moment(const Mixture& /*d*/, int /*n*/) {
  throw std::logic_error("mixture is not supported here");
}
double moment(const Deterministic& d, int n) { return std::pow(d.value, n); }

double moment(const Gamma& d, int n) {
  double result = 1;
  for (int i = 0; i < n; ++i) result *= (d.shape + i) / d.rate;
  return result;
}

double moment(const Exponential& d, int n) { return moment(Gamma{1, d.rate}, n); }
double moment(const Erlang& d, int n) { return moment(Gamma{static_cast<double>(d.k), d.rate}, n); }

double moment(const Uniform& d, int n) {
  double sum = 0;
  for (int i = 0; i <= n; ++i) sum += std::pow(d.min, i) * std::pow(d.max, n - i);
  return sum / (n + 1);
}

double moment(const Hyperexponential& d, int n) {
  double sum = 0;
  for (std::size_t i = 0; i < d.rates.size(); ++i) {
    sum += d.probabilities[i] * moment(Exponential{d.rates[i]}, n);
  }
  return sum;
}

double moment(const Discrete& d, int n) {
  double sum = 0;
  for (std::size_t i = 0; i < d.values.size(); ++i) {
    sum += d.probabilities[i] * std::pow(d.values[i], n);
  }
  return sum;
}

double moment(const Lognormal& d, int n) {
  return std::exp(n * (d.mu + n * d.sigma * d.sigma / 2));
}
double moment(const Weibull& d, int n) {
  return std::pow(d.scale, n) * std::tgamma(1 + n / d.shape);
}

double moment(const Pareto& d, int n) {
  return d.shape > n ? std::pow(d.min, n) * d.shape / (d.shape - n) : infinity;
}

double moment(const Empirical& d, int n) {
  double sum = 0;
  for (const double value : *d.values) {
    double power = 1;
    for (int i = 0; i < n; ++i) power *= value;
    sum += power;
  }
  return sum / static_cast<double>(d.values->size());
}

/// Entry n − 1 is E X^n ÷ (n E X^(n−1)), which tends to the time constant of the tail.
std::vector<double> moment_ratios(const PhaseType& d, int count) {
  const auto size = static_cast<Eigen::Index>(d.initial.size());
  Eigen::MatrixXd leaving(size, size);
  for (Eigen::Index from = 0; from < size; ++from) {
    for (Eigen::Index to = 0; to < size; ++to) leaving(to, from) = -d.generator[from][to];
  }
  const Eigen::PartialPivLU<Eigen::MatrixXd> solver(leaving);
  Eigen::VectorXd time_in_phase = Eigen::Map<const Eigen::VectorXd>(d.initial.data(), size);
  std::vector<double> ratios;
  for (int n = 0; n < count; ++n) {
    time_in_phase = solver.solve(time_in_phase).eval();
    ratios.push_back(time_in_phase.sum());
    time_in_phase /= ratios.back();
  }
  return ratios;
}

double moment(const PhaseType& d, int n) {
  double result = 1;
  int order = 0;
  for (const double ratio : moment_ratios(d, n)) result *= ++order * ratio;
  return result;
}

}  // namespace

double raw_moment(const Distribution& distribution, int order) {
  return std::visit([order](const auto& d) { return moment(d, order); }, distribution);
}

double typical(const Distribution& distribution) {
  const double average = mean(distribution);
  return std::isfinite(average) ? average : 10 * minimum(distribution);
}

double tail_decay_rate(const Distribution& distribution) {
  if (maximum(distribution) < infinity) return infinity;
  if (const auto* d = std::get_if<Exponential>(&distribution)) return d->rate;
  if (const auto* d = std::get_if<Erlang>(&distribution)) return d->rate;
  if (const auto* d = std::get_if<Gamma>(&distribution)) return d->rate;
  if (const auto* d = std::get_if<Hyperexponential>(&distribution))
    return std::ranges::min(d->rates);
  if (const auto* d = std::get_if<PhaseType>(&distribution))
    return 1 / moment_ratios(*d, 200).back();
  if (const auto* d = std::get_if<Weibull>(&distribution); d != nullptr && d->shape >= 1) {
    return d->shape > 1 ? infinity : 1 / d->scale;
  }
  return 0;
}

}  // namespace switchq::sim

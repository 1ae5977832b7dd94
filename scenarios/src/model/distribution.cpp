#include <switchq/distribution.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <fmt/format.h>

#include "model/phases.hpp"
#include "text/wording.hpp"

#include <stdexcept>

namespace switchq {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

const std::vector<double>& sample_of(const Empirical& d) {
  static const std::vector<double> none;
  return d.values ? *d.values : none;
}

double mean_of(const Normal& /*d*/) { throw std::logic_error("normal is not supported here"); }
double mean_of(const Triangular& /*d*/) {
  throw std::logic_error("triangular is not supported here");
}
double mean_of(const Mixture& /*d*/) { throw std::logic_error("mixture is not supported here"); }
double mean_of(const Deterministic& d) { return d.value; }
double mean_of(const Exponential& d) { return 1 / d.rate; }
double mean_of(const Erlang& d) { return d.k / d.rate; }
double mean_of(const Gamma& d) { return d.shape / d.rate; }
double mean_of(const Uniform& d) { return (d.min + d.max) / 2; }
double mean_of(const Lognormal& d) { return std::exp(d.mu + d.sigma * d.sigma / 2); }
double mean_of(const Weibull& d) { return d.scale * std::tgamma(1 + 1 / d.shape); }
double mean_of(const Pareto& d) { return d.shape > 1 ? d.min * d.shape / (d.shape - 1) : infinity; }
double mean_of(const PhaseType& d) { return scenarios::mean_time_to_absorption(d); }

double mean_of(const Hyperexponential& d) {
  double sum = 0;
  for (std::size_t i = 0; i < d.rates.size(); ++i) sum += d.probabilities.at(i) / d.rates[i];
  return sum;
}

double mean_of(const Discrete& d) {
  double sum = 0;
  for (std::size_t i = 0; i < d.values.size(); ++i) sum += d.probabilities.at(i) * d.values[i];
  return sum;
}

double mean_of(const Empirical& d) {
  const std::vector<double>& sample = sample_of(d);
  return static_cast<double>(std::accumulate(sample.begin(), sample.end(), 0.0L) / sample.size());
}

struct Support {
  double low = 0;
  double high = infinity;
};

template <class Unbounded>
Support support_of(const Unbounded& /*d*/) {
  return {};
}
Support support_of(const Deterministic& d) { return {d.value, d.value}; }
Support support_of(const Uniform& d) { return {d.min, d.max}; }
Support support_of(const Pareto& d) { return {d.min, infinity}; }

Support support_of(const Discrete& d) {
  Support support{infinity, 0};
  for (std::size_t i = 0; i < d.values.size(); ++i) {
    if (d.probabilities.at(i) == 0) continue;
    support = {std::min(support.low, d.values[i]), std::max(support.high, d.values[i])};
  }
  return support;
}

Support support_of(const Empirical& d) {
  const std::vector<double>& sample = sample_of(d);
  return sample.empty() ? Support{} : Support{sample.front(), sample.back()};
}

std::string describe(const Normal& /*d*/) {
  throw std::logic_error("normal is not supported here");
}
std::string describe(const Triangular& /*d*/) {
  throw std::logic_error("triangular is not supported here");
}
std::string describe(const Mixture& /*d*/) {
  throw std::logic_error("mixture is not supported here");
}
std::string describe(const Deterministic& d) { return fmt::format("{:g}", d.value); }
std::string describe(const Exponential& d) { return fmt::format("Exp({:g})", d.rate); }
std::string describe(const Erlang& d) { return fmt::format("Er({}, {:g})", d.k, d.rate); }
std::string describe(const Uniform& d) { return fmt::format("U[{:g}, {:g}]", d.min, d.max); }

std::string describe(const Gamma& d) {
  return fmt::format("gamma(shape {:g}, rate {:g})", d.shape, d.rate);
}
std::string describe(const Hyperexponential& d) {
  return fmt::format("hyperexponential({} rates)", d.rates.size());
}
std::string describe(const Discrete& d) {
  return fmt::format("discrete({} values)", d.values.size());
}
std::string describe(const Lognormal& d) {
  return fmt::format("lognormal(mu {:g}, sigma {:g})", d.mu, d.sigma);
}
std::string describe(const Weibull& d) {
  return fmt::format("weibull(shape {:g}, scale {:g})", d.shape, d.scale);
}
std::string describe(const Pareto& d) {
  return fmt::format("pareto(shape {:g}, min {:g})", d.shape, d.min);
}
std::string describe(const PhaseType& d) {
  return fmt::format("phase_type({} phases)", d.initial.size());
}
std::string describe(const Empirical& d) {
  const std::string source = d.file.empty() ? "" : " from " + scenarios::printable(d.file);
  return fmt::format("empirical({} values{})", sample_of(d).size(), source);
}

}  // namespace

bool Empirical::operator==(const Empirical& other) const {
  return values == other.values || sample_of(*this) == sample_of(other);
}

bool Mixture::operator==(const Mixture& other) const = default;

double mean(const Distribution& distribution) {
  return std::visit([](const auto& d) { return mean_of(d); }, distribution);
}

double minimum(const Distribution& distribution) {
  return std::visit([](const auto& d) { return support_of(d).low; }, distribution);
}

double maximum(const Distribution& distribution) {
  return std::visit([](const auto& d) { return support_of(d).high; }, distribution);
}

std::string to_string(const Distribution& distribution) {
  return std::visit([](const auto& d) { return describe(d); }, distribution);
}

}  // namespace switchq

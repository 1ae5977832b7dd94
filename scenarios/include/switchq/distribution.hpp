// Distributions of times and volumes, as plain parameters.
#pragma once

#include <memory>
#include <string>
#include <variant>
#include <vector>

namespace switchq {

struct Deterministic {
  double value = 0;
  bool operator==(const Deterministic&) const = default;
};

struct Exponential {
  double rate = 1;
  bool operator==(const Exponential&) const = default;
};

/// The sum of `k` exponential phases, each of this `rate`.
struct Erlang {
  int k = 1;
  double rate = 1;
  bool operator==(const Erlang&) const = default;
};

struct Gamma {
  double shape = 1;
  double rate = 1;
  bool operator==(const Gamma&) const = default;
};

struct Uniform {
  double min = 0;
  double max = 1;
  bool operator==(const Uniform&) const = default;
};

struct Hyperexponential {
  std::vector<double> probabilities;
  std::vector<double> rates;
  bool operator==(const Hyperexponential&) const = default;
};

struct Discrete {
  std::vector<double> values;
  std::vector<double> probabilities;
  bool operator==(const Discrete&) const = default;
};

/// `mu` and `sigma` are the mean and standard deviation of the logarithm.
struct Lognormal {
  double mu = 0;
  double sigma = 1;
  bool operator==(const Lognormal&) const = default;
};

/// P(X > x) = exp(-(x / scale)^shape).
struct Weibull {
  double shape = 1;
  double scale = 1;
  bool operator==(const Weibull&) const = default;
};

/// P(X > x) = (min / x)^shape.
struct Pareto {
  double shape = 1;
  double min = 1;
  bool operator==(const Pareto&) const = default;
};

/// Time to absorption of a Markov chain. `initial` adds up to 1, and `generator` holds the rates
/// among the transient phases, one row for each.
struct PhaseType {
  std::vector<double> initial;
  std::vector<std::vector<double>> generator;
  bool operator==(const PhaseType&) const = default;
};

/// Measured values, all equally likely.
struct Empirical {
  /// In ascending order. Shared, because scenarios are copied and samples can be large.
  std::shared_ptr<const std::vector<double>> values;
  std::string file;
  std::string column;
  /// Compares the values, not where they came from.
  bool operator==(const Empirical& other) const;
};

/// The normal law with mean `mu` and standard deviation `sigma`, conditioned on being positive.
struct Normal {
  double mu = 0;
  double sigma = 1;
  bool operator==(const Normal&) const = default;
};

struct Triangular {
  double min = 0;
  double mode = 0;
  double max = 1;
  bool operator==(const Triangular&) const = default;
};

struct Mixture;

using Distribution =
    std::variant<Deterministic, Exponential, Erlang, Gamma, Uniform, Hyperexponential, Discrete,
                 Lognormal, Weibull, Pareto, PhaseType, Empirical, Normal, Triangular, Mixture>;

/// A draw from `of[i]`, with the chance `probabilities[i]`.
struct Mixture {
  std::vector<double> probabilities;
  std::vector<Distribution> of;
  bool operator==(const Mixture& other) const;
};

/// May be infinite.
double mean(const Distribution& distribution);

/// The lower end of the support.
double minimum(const Distribution& distribution);

/// The upper end of the support; may be infinite.
double maximum(const Distribution& distribution);

/// A short form for people, such as "Er(3, 200)".
std::string to_string(const Distribution& distribution);

}  // namespace switchq

// What the solvers ask of a distribution, but for its transform, which law.hpp gives.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include <switchq/distribution.hpp>

namespace switchq::analytic {

class Family;

/// Every distribution is taken as a mixture of one or more parts that are no mixtures themselves.
struct Part {
  double probability = 1;
  Distribution distribution;
  std::shared_ptr<const Family> family;
};

/// Nested mixtures and hyperexponentials are taken apart. Every part has a positive probability.
std::vector<Part> parts_of(const Distribution& distribution);

/// E X^order; may be infinite.
double moment(const Distribution& distribution, int order);

/// E[X; X > x]; may be infinite.
double mean_beyond(const Distribution& distribution, double x);

// Atoms.

struct Atom {
  double value = 0;
  double probability = 0;
};

/// The distinct values in ascending order. Empty unless they carry all of the probability.
std::vector<Atom> atoms_of(const Distribution& distribution);

/// P(X = value).
double probability_at(const Distribution& distribution, double value);

inline double share_of_zeros(const Distribution& distribution) {
  return probability_at(distribution, 0);
}

// The distribution function.

/// P(X ≤ x) and P(X > x), each computed directly so that a small one keeps its digits.
struct Tails {
  double below = 0;
  double above = 1;
};

Tails tails_at(const Distribution& distribution, double x);

/// The probability between two points, from whichever tail keeps its digits.
inline double between(Tails left, Tails right) {
  return std::max(0.0, right.below < 0.5 ? right.below - left.below : left.above - right.above);
}

// Gamma and phase-type forms.

/// Whatever name it was given under: an exponential has the shape 1.
std::optional<Gamma> as_gamma(const Distribution& distribution);

/// The rate, if the distribution is exponential under any of its names.
std::optional<double> exponential_rate(const Distribution& distribution);

struct Step {
  std::uint32_t phase = 0;
  /// A probability in `Phases::start`, and a rate in `Phase::moves`.
  double weight = 0;
};

struct Phase {
  std::vector<Step> moves;
  double exit_rate = 0;
};

/// A time as a walk through exponential phases. A time of zero has no phases.
struct Phases {
  std::vector<Step> start;
  std::vector<Phase> phases;
};

/// The rate of absorption from a phase: 0 where its row adds up to 0 within rounding.
double exit_rate(const PhaseType& chain, std::size_t phase);

/// Empty if the distribution is neither of phase type nor always zero.
std::optional<std::size_t> phase_count(const Distribution& distribution);

/// For a distribution that has a `phase_count`.
Phases phases_of(const Distribution& distribution);

// Quadrature.

/// E[f(X); X < horizon] is the sum of f(value) × probability over the nodes.
struct QuadratureRule {
  /// In ascending order. The weights are positive, so a small integral keeps its digits.
  std::vector<Atom> nodes;
  /// P(X ≥ horizon).
  double beyond = 0;
  /// Of each weight, beyond rounding.
  double relative_error = 0;
};

/// For functions that are smooth from any t to t + `width`(t). A density gets 30 points or more on
/// each such panel, and atoms are their own nodes unless they are many. With an `order`, each part
/// of the distribution gets its Gauss rule of that order on each panel. The lowest 1e-21 of a
/// density is dropped, and so is its upper tail from where that underflows.
QuadratureRule quadrature_rule(const Distribution& distribution, double horizon,
                               const std::function<double(double)>& width,
                               std::optional<std::size_t> order = std::nullopt);

}  // namespace switchq::analytic

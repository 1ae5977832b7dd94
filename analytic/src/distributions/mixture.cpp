// Mixtures, the hyperexponential among them. Each property of a distribution is put together here
// from those of its parts, by the law of total probability.
#include <algorithm>
#include <utility>
#include <variant>

#include "distributions/family.hpp"

namespace switchq::analytic {
namespace {

struct PartCollector {
  std::vector<Part>& parts;
  double probability;

  void add(const Distribution& distribution, double share) const {
    if (probability * share == 0) return;
    const PartCollector inner{parts, probability * share};
    const double least = minimum(distribution);
    if (least == maximum(distribution)) return inner(Deterministic{least});
    std::visit(inner, distribution);
  }

  void operator()(const Mixture& d) const {
    for (std::size_t i = 0; i < d.of.size(); ++i) add(d.of[i], d.probabilities[i]);
  }
  void operator()(const Hyperexponential& d) const {
    for (std::size_t i = 0; i < d.rates.size(); ++i) {
      add(Exponential{d.rates[i]}, d.probabilities[i]);
    }
  }
  /// Fails to compile for a family that has no `make_family`.
  template <class Plain>
  void operator()(const Plain& d) const {
    parts.push_back({probability, d, make_family(d)});
  }
};

}  // namespace

std::vector<Part> parts_of(const Distribution& distribution) {
  std::vector<Part> parts;
  PartCollector{parts, 1}.add(distribution, 1);
  const std::optional<Gamma> gamma = parts.front().family->as_gamma();
  const auto is_same = [&](const Part& part) { return part.family->as_gamma() == gamma; };
  if (gamma && std::ranges::all_of(parts, is_same)) parts.resize(1);
  if (parts.size() == 1) parts.front().probability = 1;
  return parts;
}

double moment(const Distribution& distribution, int order) {
  double sum = 0;
  for (const Part& part : parts_of(distribution)) {
    sum += part.probability * part.family->moment(order).value;
  }
  return sum;
}

double mean_beyond(const Distribution& distribution, double x) {
  // A tail with this share of the mean comes from the rest, at the cost of three digits. That
  // spares the heaviest tails, whose mean lies beyond the reach of the quadrature.
  constexpr double large_share = 1e-3;
  const double border = std::nextafter(x, infinity);
  double sum = 0;
  for (const Part& part : parts_of(distribution)) {
    const std::unique_ptr<ProbabilityMeasure> measure = part.family->measure();
    const auto mean_within = [&](double left, double right) {
      long double own = 0;
      measure->for_each_node(left, right,
                             [&](double value, double weight) { own += value * weight; });
      return static_cast<double>(own);
    };
    const double whole = part.family->moment(1).value;
    const double rest = whole - mean_within(0, border);
    sum += part.probability * (rest >= large_share * whole ? rest : mean_within(border, infinity));
  }
  return sum;
}

std::vector<Atom> atoms_of(const Distribution& distribution) {
  std::vector<Atom> atoms;
  for (const Part& part : parts_of(distribution)) {
    if (part.family->atoms().empty()) return {};
    for (const Atom& atom : part.family->atoms()) {
      atoms.push_back({atom.value, part.probability * atom.probability});
    }
  }
  return distinct_atoms(std::move(atoms));
}

double probability_at(const Distribution& distribution, double value) {
  double sum = 0;
  for (const Part& part : parts_of(distribution)) {
    sum += part.probability * part.family->probability_at(value);
  }
  return sum;
}

Tails tails_at(const Distribution& distribution, double x) {
  Tails sum{0, 0};
  for (const Part& part : parts_of(distribution)) {
    const Tails own = part.family->tails(x);
    sum = {sum.below + part.probability * own.below, sum.above + part.probability * own.above};
  }
  return sum;
}

std::optional<Gamma> as_gamma(const Distribution& distribution) {
  const std::vector<Part> parts = parts_of(distribution);
  return parts.size() == 1 ? parts.front().family->as_gamma() : std::nullopt;
}

std::optional<double> exponential_rate(const Distribution& distribution) {
  const std::optional<Gamma> gamma = as_gamma(distribution);
  return gamma && gamma->shape == 1 ? std::optional(gamma->rate) : std::nullopt;
}

std::optional<std::size_t> phase_count(const Distribution& distribution) {
  if (maximum(distribution) == 0) return 0;
  std::size_t count = 0;
  for (const Part& part : parts_of(distribution)) {
    const std::optional<std::size_t> own = part.family->phase_count();
    if (!own) return std::nullopt;
    count += *own;
  }
  return count;
}

Phases phases_of(const Distribution& distribution) {
  Phases all;
  for (const Part& part : parts_of(distribution)) {
    const auto first = static_cast<std::uint32_t>(all.phases.size());
    Phases own = part.family->phases();
    for (const Step& start : own.start) {
      all.start.push_back({first + start.phase, part.probability * start.weight});
    }
    for (Phase& phase : own.phases) {
      for (Step& move : phase.moves) move.phase += first;
      all.phases.push_back(std::move(phase));
    }
  }
  return all;
}

}  // namespace switchq::analytic

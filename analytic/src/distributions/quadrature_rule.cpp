// Quadrature rules with positive weights, for any distribution.
#include <algorithm>

#include "distributions/family.hpp"
#include "distributions/special/gauss.hpp"

namespace switchq::analytic {
namespace {

/// As many as a density has on a panel.
constexpr std::size_t nodes_for_many_atoms = 30;

void collect_nodes(std::vector<Atom>& nodes, const ProbabilityMeasure& measure, double left,
                   double right) {
  if (measure.needs_splitting(left, right)) {
    collect_nodes(nodes, measure, left, (left + right) / 2);
    collect_nodes(nodes, measure, (left + right) / 2, right);
    return;
  }
  measure.for_each_node(left, right, [&](double value, double weight) {
    nodes.push_back({value, weight});
  });
}

/// A Gauss rule for each octave, so that small values keep their relative accuracy.
std::vector<Atom> thinned_atoms(std::span<const Atom> atoms) {
  std::vector<Atom> nodes;
  while (!atoms.empty()) {
    const auto end = std::ranges::upper_bound(atoms, 2 * atoms.front().value, {}, &Atom::value);
    for (const Atom& node : gauss_rule({atoms.begin(), end}, nodes_for_many_atoms)) {
      nodes.push_back(node);
    }
    atoms = {end, atoms.end()};
  }
  return nodes;
}

}  // namespace

QuadratureRule quadrature_rule(const Distribution& distribution, double horizon,
                               const std::function<double(double)>& width,
                               std::optional<std::size_t> order) {
  QuadratureRule rule;
  for (const Part& part : parts_of(distribution)) {
    const std::unique_ptr<ProbabilityMeasure> measure = part.family->measure();
    for (double left = 0; left < horizon;) {
      const double right = std::min(std::max(left + width(left), left * (1 + epsilon)), horizon);
      std::vector<Atom> nodes;
      collect_nodes(nodes, *measure, left, right);
      nodes = distinct_atoms(std::move(nodes));
      const std::size_t collected = nodes.size();
      if (order) {
        nodes = gauss_rule(nodes, *order);
      } else if (!part.family->atoms().empty()) {
        nodes = thinned_atoms(nodes);
      }
      // Each node that went into a Gauss rule leaves a rounding error of random sign.
      const double rounding =
          nodes.size() < collected ? epsilon * (256 + 8 * std::sqrt(double(collected))) : 0;
      rule.relative_error = std::max(rule.relative_error, measure->relative_error() + rounding);
      for (const Atom& node : nodes) {
        rule.nodes.push_back({node.value, part.probability * node.probability});
      }
      left = measure->next(right);
    }
    rule.beyond += part.probability * measure->tail(horizon);
  }
  rule.nodes = distinct_atoms(std::move(rule.nodes));
  return rule;
}

}  // namespace switchq::analytic

#include "common/atoms.hpp"

#include <algorithm>

namespace switchq::analytic {
namespace {

void append(std::vector<Atom>& atoms, double value, double weight) {
  if (atoms.empty() || atoms.back().value != value) atoms.push_back({value, 0});
  atoms.back().probability += weight;
}

}  // namespace

std::vector<Atom> atoms_of(const Distribution& distribution) {
  std::vector<Atom> atoms;
  if (const auto* fixed = std::get_if<Deterministic>(&distribution)) {
    append(atoms, fixed->value, 1);
  } else if (const auto* listed = std::get_if<Discrete>(&distribution)) {
    std::vector<std::pair<double, double>> sorted;
    for (std::size_t i = 0; i < listed->values.size(); ++i) {
      sorted.emplace_back(listed->values[i], listed->probabilities[i]);
    }
    std::ranges::sort(sorted);
    for (const auto& [value, probability] : sorted) append(atoms, value, probability);
  } else if (const auto* measured = std::get_if<Empirical>(&distribution)) {
    for (const double value : *measured->values) append(atoms, value, 1);
    for (Atom& atom : atoms) atom.probability /= static_cast<double>(measured->values->size());
  }
  return atoms;
}

}  // namespace switchq::analytic

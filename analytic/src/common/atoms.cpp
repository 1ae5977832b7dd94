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

double share_of_zeros(const Distribution& distribution) {
  if (maximum(distribution) == 0) return 1;
  if (const auto* d = std::get_if<Empirical>(&distribution)) {
    const auto zeros = std::ranges::upper_bound(*d->values, 0.0) - d->values->begin();
    return static_cast<double>(zeros) / static_cast<double>(d->values->size());
  }
  double share = 0;
  if (const auto* d = std::get_if<Discrete>(&distribution)) {
    for (std::size_t i = 0; i < d->values.size(); ++i) {
      if (d->values[i] == 0) share += d->probabilities[i];
    }
  }
  return share;
}

}  // namespace switchq::analytic

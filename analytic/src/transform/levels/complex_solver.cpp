#include "transform/levels/complex_solver.hpp"

#include <numbers>

namespace switchq::analytic::transform {
namespace {

// These four are empirical, from timing trees and tables on systems of up to 64 classes.
constexpr double longest_series = 2048;
/// Beyond this a tree does not fit in memory for long.
constexpr double dearest_tree = 2e6;
constexpr double passes_per_solution = 3;
/// Summing this many terms of a series is one unit of work.
constexpr double terms_per_unit = 8;

/// The radius that the disc has once the right half-plane is mapped onto the unit disc around it.
double mapped_radius(const Disc& disc) {
  const double near = std::sqrt(std::max(disc.centre.real() - disc.radius, 0.0));
  const double far = std::sqrt(disc.centre.real() + disc.radius);
  return (far - near) / (far + near);
}

/// Λ_k is bounded in the half-plane, so its coefficients fall at least like the radius's powers.
double terms_for(const Disc& disc) {
  const double radius = mapped_radius(disc);
  return radius < 1 ? std::ceil(std::log(epsilon * (1 - radius)) / std::log(radius)) : infinity;
}

/// At least so wide that its series also gives slopes.
Disc widened(Disc disc) {
  disc.radius += std::max(disc.centre.real() - disc.radius, 0.0) / 32;
  return disc;
}

}  // namespace

ComplexSolver::ComplexSolver(std::span<const Level> levels, Work& work, double preference)
    : levels_(levels),
      work_(&work),
      preference_(preference),
      tree_cost_(tree_cost(levels)),
      trees_(levels.size() + 1) {}

std::vector<Disc> ComplexSolver::discs(Disc last, Lookup lookup) const {
  // Side branches start at least the smallest of their rates to the right, which helps where the
  // disc is close to the imaginary axis.
  std::size_t tabulated = levels_.size() - 1;
  double margin = 0;
  if (lookup == Lookup::side) {
    margin = infinity;
    for (std::size_t k = 1; k < levels_.size(); ++k) {
      if (!levels_[k].has_side_branch()) continue;
      margin = std::min(margin, levels_[k].rate);
      tabulated = k;
    }
    if (margin == infinity) return {};
  }
  const Disc start = widened({last.centre, last.radius - margin});
  std::vector<Disc> all(tabulated);
  double lower_rate = 0;
  for (std::size_t count = levels_.size() - 1; count > 0; --count) {
    lower_rate += levels_[count].rate;
    if (count <= tabulated) all[count - 1] = {start.centre + lower_rate, start.radius + lower_rate};
  }
  return all;
}

double ComplexSolver::cost(const std::vector<Disc>& discs, Lookup lookup, double uses) const {
  const auto solutions = uses * (lookup == Lookup::side ? double(levels_.size()) / 2 : 1);
  double sum = 0;
  for (std::size_t k = 0; k < discs.size(); ++k) {
    const double terms = terms_for(discs[k]);
    // A series that is cut short is the last resort.
    const double penalty = terms > longest_series ? dearest_tree * std::min(terms, 1e100) : 0;
    const double kept = std::min(terms, longest_series);
    sum += (kept + solutions) * (levels_[k].cost() + 2 * kept / terms_per_unit) + penalty;
  }
  return sum;
}

void ComplexSolver::focus(Disc disc, double uses) {
  Lookup best = Lookup::neither;
  std::vector<Disc> best_discs;
  double least = tree_cost_ <= dearest_tree ? 2 * uses * tree_cost_ / preference_ : infinity;
  for (const Lookup lookup : {Lookup::both, Lookup::side}) {
    if (has_protected_switches(levels_)) break;
    if (levels_.size() < 2 || least < 20 * double(levels_.size())) break;
    std::vector<Disc> candidate = discs(disc, lookup);
    const double candidate_cost = cost(candidate, lookup, uses);
    if (!candidate.empty() && candidate_cost < least) {
      best = lookup;
      best_discs = std::move(candidate);
      least = candidate_cost;
    }
  }
  if (best != lookup_) std::ranges::fill(trees_, std::nullopt);
  lookup_ = best;
  series_.clear();
  for (const Disc& part : best_discs) series_.push_back(tabulate(series_.size() + 1, part));
}

ComplexSolver::Series ComplexSolver::tabulate(std::size_t count, Disc disc) {
  const auto n = static_cast<std::size_t>(std::clamp(terms_for(disc), 4.0, longest_series));
  const double radius = mapped_radius(disc);
  const double distance =
      std::sqrt((disc.centre.real() - disc.radius) * (disc.centre.real() + disc.radius));
  Series series{{distance, disc.centre.imag()}, 1 / radius, std::vector<Complex>(n)};
  work_->spend(2 * passes_per_solution * double(n * n) / terms_per_unit);

  Tree<Complex> tree(levels_.first(count), *work_, Lookup::both, this);
  std::vector<Complex> roots(n);
  std::vector<Complex> values(n);
  double largest = 0;
  for (std::size_t i = 0; i < n; ++i) {
    roots[i] = std::polar(1.0, 2 * std::numbers::pi * double(i) / double(n));
    const Complex w = radius * roots[i];
    const Complex s = distance * (1.0 + w) * reciprocal(1.0 - w) + Complex(0, disc.centre.imag());
    const Tangent<Complex> sample = tree.solve(s).delay;
    values[i] = sample.value;
    largest = std::max(largest, magnitude(sample.value));
    series.error = std::max(series.error, sample.error);
  }
  for (std::size_t j = 0; j < n; ++j) {
    Complex sum;
    for (std::size_t i = 0, turn = 0; i < n; ++i, turn += turn + j < n ? j : j - n) {
      sum += (values[i] - values[0]) * std::conj(roots[turn]);
    }
    series.coefficients[j] = sum / double(n) + (j == 0 ? values[0] : 0);
  }
  series.error += 8 * epsilon * largest +
                  2 * levels_[count - 1].total_rate() * std::pow(radius, n) / (1 - radius);
  while (series.coefficients.size() > 2 &&
         magnitude(series.coefficients.back()) < epsilon / 4 * largest) {
    series.error += magnitude(series.coefficients.back());
    series.coefficients.pop_back();
  }
  return series;
}

Tangent<Complex> ComplexSolver::delay(std::size_t count, Complex s) {
  const Series& series = series_[count - 1];
  const Complex inverse = reciprocal(s + std::conj(series.pole));
  const Complex w = series.scale * (s - series.pole) * inverse;
  Complex value;
  Complex slope;
  for (std::size_t i = series.coefficients.size(); i-- > 0;) {
    slope = slope * w + value;
    value = value * w + series.coefficients[i];
  }
  return {value, slope * (2 * series.scale * series.pole.real()) * inverse * inverse, series.error};
}

LevelSolution<Complex> ComplexSolver::solve(std::size_t count, Complex s) {
  if (count == 0) return {};
  if (!trees_[count]) {
    trees_[count].emplace(levels_.first(count), *work_, lookup_, static_cast<DelayTable*>(this));
  }
  return trees_[count]->solve(s);
}

}  // namespace switchq::analytic::transform

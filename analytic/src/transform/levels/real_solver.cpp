#include "transform/levels/real_solver.hpp"

#include <numbers>

namespace switchq::analytic::transform {
namespace {

/// Entry [j][i] is the j-th Chebyshev polynomial at the i-th node.
template <std::size_t n>
const std::array<std::array<double, n>, n>& chebyshev_values() {
  static const auto table = [] {
    std::array<std::array<double, n>, n> values{};
    for (std::size_t j = 0; j < n; ++j) {
      for (std::size_t i = 0; i < n; ++i) {
        values[j][i] = std::cos(std::numbers::pi * double(j * (2 * i + 1) % (4 * n)) / (2 * n));
      }
    }
    return values;
  }();
  return table;
}

}  // namespace

RealSolver::RealSolver(std::span<const Level> levels, Work& work, double largest_tree)
    : levels_(levels),
      work_(&work),
      largest_tree_(largest_tree),
      trees_(levels.size() + 1),
      octaves_(levels.size() + 1) {}

LevelSolution<double> RealSolver::solve(std::size_t count, double s) {
  if (count == 0) return {};
  if (!trees_[count]) {
    const auto levels = levels_.first(count);
    const double dearest = std::ranges::max(levels, {}, &Level::cost).cost();
    const bool is_whole =
        has_protected_switches(levels) || tree_cost(levels) <= largest_tree_ * dearest;
    trees_[count].emplace(levels, *work_, is_whole ? Lookup::neither : Lookup::both,
                          static_cast<DelayTable*>(this));
  }
  return trees_[count]->solve(s);
}

RealSolver::Octave RealSolver::interpolate(std::size_t count, double lowest) {
  const auto& chebyshev = chebyshev_values<node_count>();
  Tree<double> tree(levels_.first(count), *work_, Lookup::both, this);
  Octave octave;
  std::array<double, node_count> values{};
  for (std::size_t i = 0; i < node_count; ++i) {
    const Tangent<double> sample = tree.solve(lowest * (1.5 + chebyshev[1][i] / 2)).delay;
    values[i] = sample.value;
    if (sample.error > 0) octave.error = std::max(octave.error, sample.error / sample.value);
  }
  // Taking one value out first keeps the rounding of the sums small.
  const double middle = values[node_count / 2];
  for (std::size_t j = 0; j < node_count; ++j) {
    double sum = 0;
    for (std::size_t i = 0; i < node_count; ++i) sum += (values[i] - middle) * chebyshev[j][i];
    octave.coefficients[j] = j == 0 ? middle + sum / node_count : 2 * sum / node_count;
  }
  // The coefficients fall by a factor of 5.8 each, so the last ones bound all that is left out.
  const double left_out =
      std::abs(octave.coefficients[node_count - 1]) + std::abs(octave.coefficients[node_count - 2]);
  if (middle > 0) octave.error += 2 * left_out / middle + 8 * epsilon;
  return octave;
}

Tangent<double> RealSolver::delay(std::size_t count, double s) {
  // Octaves start from the total rate, so that they move with the unit of time.
  const double unit = levels_.back().total_rate();
  if (!(s / unit > 1e-305)) return solve(count, s).delay;
  const int exponent = std::ilogb(s / unit);
  const double lowest = std::ldexp(unit, exponent);
  auto known = octaves_[count].find(exponent);
  if (known == octaves_[count].end()) {
    known = octaves_[count].emplace(exponent, interpolate(count, lowest)).first;
  }
  const Octave& octave = known->second;

  // Clenshaw's recurrence, for the value and its derivative.
  const double x = 2 * (s / lowest) - 3;
  std::array<double, 2> sums{};
  std::array<double, 2> slopes{};
  for (std::size_t j = node_count - 1; j > 0; --j) {
    slopes = {2 * sums[0] - slopes[1] + 2 * x * slopes[0], slopes[0]};
    sums = {octave.coefficients[j] - sums[1] + 2 * x * sums[0], sums[0]};
  }
  const double value = octave.coefficients[0] + x * sums[0] - sums[1];
  return {value, 2 * (sums[0] + x * slopes[0] - slopes[1]) / lowest, octave.error * value};
}

}  // namespace switchq::analytic::transform

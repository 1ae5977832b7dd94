#include "transform/levels/tree.hpp"

namespace switchq::analytic::transform {
namespace {

/// A critical level converges only by halving, for some 50 passes.
constexpr int most_passes = 600;

/// Whether `complement` is 1 minus a possible transform. Within that set, iterating the equations
/// contracts towards the smallest root, so no other root can be mistaken for it.
bool is_possible(double complement, double whole = 1) {
  return complement >= 0 && complement <= whole * (1 + 8 * epsilon);
}
bool is_possible(Complex complement, double whole = 1) {
  return squared_modulus(complement) - 2 * whole * complement.real() <=
         1e-7 * whole * magnitude(complement);
}

/// A step of this share of Re u leaves an error below rounding. Real solutions also supply slopes
/// for the moments, which need the step itself to be that small.
template <class T>
constexpr double small_step = is_real<T> ? 0 : 1e-8;

}  // namespace

double tree_cost(std::span<const Level> levels) {
  double cost = 0;
  for (const Level& level : levels) cost = level.cost() + (level.has_side_branch() ? 2 : 1) * cost;
  return cost;
}

template <class T>
Tree<T>::Tree(std::span<const Level> levels, Work& work, Lookup lookup, DelayTable<T>* table)
    : levels_(levels), work_(&work), lookup_(lookup), table_(table), sizes_{0} {
  for (const Level& level : levels) {
    const std::size_t subtrees =
        (lookup != Lookup::both ? 1 : 0) + (lookup == Lookup::neither && level.has_side_branch());
    sizes_.push_back(1 + subtrees * sizes_.back());
    pass_cost_ = level.cost() + double(subtrees) * pass_cost_;
  }
  nodes_.resize(sizes_.back());
}

template <class T>
T Tree<T>::next_guess(const Level& level, const Node& node, T s) const {
  if (is_warm_) {
    // A tail that is only just too heavy overloads a level with a chance that underflows.
    if (s == 0.0 && magnitude(node.class_period) < 1e-100) return {};
    const T predicted = node.class_period + node.slope * (s - node.s);
    return !is_cautious_ && is_possible(predicted) ? predicted : node.class_period;
  }
  // An exponential period of the right mean; where there is none, the side on which Newton's
  // method cannot miss the smallest root.
  const T scaled = s * level.class_period_mean;
  return magnitude(scaled) < 1e100 ? scaled * reciprocal(1.0 + scaled) : T{1};
}

template <class T>
LevelSolution<T> Tree<T>::branch(std::size_t count, std::size_t index, T s, bool is_looked_up) {
  if (count == 0) return {};
  return is_looked_up ? LevelSolution<T>{table_->delay(count, s)} : visit(count, index, s);
}

template <class T>
LevelSolution<T> Tree<T>::visit(std::size_t count, std::size_t index, T s) {
  const Level& level = levels_[count - 1];
  if (s == 0.0 && !level.is_overloaded) return {};
  Node& node = nodes_[index];
  const double rate = level.rate;
  const T guess = level.serving.takes_time() ? next_guess(level, node, s) : T{};
  const T u = s + rate * guess;

  const LevelSolution<T> higher = branch(count - 1, index + 1, u, lookup_ == Lookup::both);
  const LevelSolution<T> side =
      level.has_side_branch()
          ? branch(count - 1, index + 1 + sizes_[count - 1], s + rate, lookup_ != Lookup::neither)
          : higher;
  const Cycles<T> cycles = cycles_at(level, u, higher);
  const Tangent<T>& serving = cycles.serving;

  // At the root the map contracts. Where it does not, only a plain step is safe.
  const T feedback = rate * serving.slope;
  const bool contracts = magnitude(feedback) < 1;
  const T gain = contracts && !is_cautious_ ? reciprocal(1.0 - feedback) : T{1};
  const T residual = serving.value - guess;
  const double noise = serving.error + epsilon * magnitude(guess);
  T step = residual * gain;
  if (!is_possible(guess + step)) step = residual;
  node = {s, guess + step, serving.slope * gain};
  has_converged_ = has_converged_ && contracts &&
                   (magnitude(residual) <= noise ||
                    rate * magnitude(step) <= small_step<T> * std::real(u) / magnitude(gain));

  const Opening<T> opening = opening_of(level, cycles.switching, s + rate, side);
  const T switched = 1.0 - opening.value;
  const double root_error = noise * magnitude(gain);
  // One table errs alike at two near points, so the weights ν and 1 - ν then add up to 1. Their
  // magnitudes add up to more, which would compound over the levels.
  const double overlap =
      lookup_ == Lookup::both ? magnitude(switched) + magnitude(opening.value) : 1;

  // Λ_k = Λ_{k-1}(u) ν + Λ_{k-1}(s + λ) (1 - ν) + λ (1 - ν h), with ν and h at u. A stretched
  // service follows the same equation without the last term, and is at most 1 in place of σ_k.
  const auto cleared = [&](const Tangent<T>& at_u, const Tangent<T>& at_side, double own_rate,
                           double most) -> Tangent<T> {
    const T owed = at_side.value - at_u.value + own_rate * (1.0 - serving.value);
    const T value = at_u.value + owed * opening.value + own_rate * serving.value;
    const T by_u = (at_u.slope + own_rate * serving.slope) * switched + owed * opening.by_u;
    const T stepped = value + by_u * rate * step;
    const double inherited =
        (magnitude(switched) * at_u.error + magnitude(opening.value) * at_side.error) / overlap;
    return {is_possible(stepped, most) ? stepped : value,
            by_u * gain + at_side.slope * opening.value + owed * opening.by_side,
            inherited + magnitude(switched) * own_rate * serving.error +
                magnitude(owed) * opening.error + magnitude(by_u) * rate * root_error +
                3 * epsilon * magnitude(value)};
  };
  LevelSolution<T> solution{cleared(higher.delay, side.delay, rate, level.total_rate()),
                            side.delay,
                            {node.class_period, root_error}};
  if (level.has_side_branch() || !higher.services.empty()) {
    solution.services.reserve(level.lower.size());
    for (auto lower = level.lower.rbegin(); lower != level.lower.rend(); ++lower) {
      const Tangent<T> at_u = stretched_service(*lower, u, higher);
      const Tangent<T> at_side =
          level.has_side_branch() ? stretched_service(*lower, s + rate, side) : at_u;
      solution.services.push_back(cleared(at_u, at_side, 0, 1));
    }
  }
  return solution;
}

template <class T>
LevelSolution<T> Tree<T>::solve(T s) {
  if (levels_.empty()) return {};
  is_warm_ = has_converged_ && magnitude(s - nodes_.front().s) < std::real(s) / 2;
  LevelSolution<T> solution;
  for (passes_ = 1; passes_ <= most_passes; ++passes_) {
    // Off the real axis Newton's method may cycle; a spell of plain steps always gets nearer.
    is_cautious_ = !is_real<T> && passes_ % 100 > 70;
    has_converged_ = false;
    work_->spend(pass_cost_);
    has_converged_ = !is_cautious_;
    solution = visit(levels_.size(), 0, s);
    if (has_converged_) return solution;
    is_warm_ = true;
  }
  solution.delay.error = solution.side.error = solution.class_period.error = infinity;
  for (Tangent<T>& service : solution.services) service.error = infinity;
  return solution;
}

template class Tree<double>;
template class Tree<Complex>;

}  // namespace switchq::analytic::transform

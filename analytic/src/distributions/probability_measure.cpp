#include "distributions/probability_measure.hpp"

#include <algorithm>
#include <utility>

namespace switchq::analytic {
namespace {

/// Sums from each entry to the end, and a last 0.
std::vector<double> tail_sums(const std::vector<double>& weights) {
  std::vector<double> tails(weights.size() + 1);
  long double sum = 0;
  for (std::size_t i = weights.size(); i-- > 0;) tails[i] = static_cast<double>(sum += weights[i]);
  return tails;
}

class AtomicMeasure final : public ProbabilityMeasure {
 public:
  explicit AtomicMeasure(std::span<const Atom> atoms) {
    for (const Atom& atom : atoms) {
      times_.push_back(atom.value);
      weights_.push_back(atom.probability);
    }
    tails_ = tail_sums(weights_);
  }

  [[nodiscard]] double next(double time) const override {
    const std::size_t i = first_from(time);
    return i < times_.size() ? times_[i] : infinity;
  }
  [[nodiscard]] double end() const override { return times_.back(); }
  [[nodiscard]] double tail(double time) const override { return tails_[first_from(time)]; }
  [[nodiscard]] double falling_density(double /*time*/) const override { return infinity; }
  [[nodiscard]] bool needs_splitting(double left, double right) const override {
    // Halves are kept for reuse, which pays from about this many atoms (empirical).
    return first_from(right) - first_from(left) > 256;
  }
  void for_each_node(double left, double right, const NodeVisitor& visit) const override {
    for (std::size_t i = first_from(left); i < times_.size() && times_[i] < right; ++i) {
      visit(times_[i], weights_[i]);
    }
  }
  [[nodiscard]] double relative_error() const override { return 0; }

 private:
  [[nodiscard]] std::size_t first_from(double time) const {
    return std::ranges::lower_bound(times_, time) - times_.begin();
  }

  std::vector<double> times_;
  std::vector<double> weights_;
  std::vector<double> tails_;
};

/// Gauss–Legendre rules on pieces over which the density is smooth.
class DensityMeasure final : public ProbabilityMeasure {
 public:
  explicit DensityMeasure(LogDensity density) : density_(std::move(density)) {
    add_edges(-1, density_.lowest, lower_tail_depth);
    std::ranges::reverse(edges_);
    edges_.push_back(0);
    add_edges(1, density_.highest, upper_tail_depth);
    std::vector<double> weights;
    for (std::size_t i = 0; i + 1 < edges_.size(); ++i) {
      weights.push_back(weight_between(edges_[i], edges_[i + 1]));
    }
    tails_ = tail_sums(weights);
  }

  [[nodiscard]] double next(double time) const override {
    return time > end() ? infinity : std::max(time, time_at(edges_.front()) * (1 - 4 * epsilon));
  }
  [[nodiscard]] double end() const override { return time_at(edges_.back()) * (1 + 4 * epsilon); }
  [[nodiscard]] double tail(double time) const override {
    const double w = std::max(position(time), edges_.front());
    const std::size_t above = std::ranges::upper_bound(edges_, w) - edges_.begin();
    if (above == edges_.size()) return 0;
    return (weight_between(w, edges_[above]) + tails_[above]) / tails_.front();
  }
  [[nodiscard]] double falling_density(double time) const override {
    if (!density_.has_single_peak || time < density_.centre) return infinity;
    return std::exp(density_.at(position(time))) / (time * tails_.front());
  }
  [[nodiscard]] bool needs_splitting(double left, double right) const override {
    // An interval that starts at 0 is endless in w.
    return left == 0 && position(right) > std::max(edges_.front(), as_good_as_zero);
  }
  void for_each_node(double left, double right, const NodeVisitor& visit) const override {
    const double from = std::max(position(left), edges_.front());
    const double to = position(right);
    for (auto edge = std::ranges::upper_bound(edges_, from);
         edge != edges_.end() && edge[-1] < to && from < to; ++edge) {
      integrate(std::max(edge[-1], from), std::min(*edge, to),
                [&](double w, double weight) { visit(time_at(w), weight / tails_.front()); });
    }
  }
  [[nodiscard]] double relative_error() const override { return density_.relative_error; }

 private:
  /// Below this w, a time counts as 0 beside any other.
  static constexpr double as_good_as_zero = -300;
  /// Over one piece the log density may change, and depart from a straight line, by this much. The
  /// 30-point rule is then exact to rounding (empirical, against 30-digit quadrature).
  static constexpr double largest_change = 24;
  static constexpr double largest_bend = 0.5;

  [[nodiscard]] double position(double time) const { return std::log(time / density_.centre); }
  [[nodiscard]] double time_at(double w) const { return density_.centre * std::exp(w); }

  template <class Visit>
  void integrate(double from, double to, Visit visit) const {
    for_each_gauss_node(
        from, to, [&](double w, double weight) { visit(w, weight * std::exp(density_.at(w))); });
  }

  [[nodiscard]] double weight_between(double from, double to) const {
    double sum = 0;
    integrate(from, to, [&](double /*w*/, double weight) { sum += weight; });
    return sum;
  }

  [[nodiscard]] bool is_smooth(double from, double to) const {
    const double first = density_.at(from);
    const double last = density_.at(to);
    const double bend = density_.at((from + to) / 2) - (first + last) / 2;
    return std::abs(last - first) <= largest_change && std::abs(bend) <= largest_bend;
  }

  /// Walks out from w = 0 in the longest steps that are smooth.
  void add_edges(double direction, double limit, double depth) {
    const double longest = density_.has_single_peak ? infinity : 0.5;
    const double shortest = density_.has_single_peak ? 0 : 0.02;
    double step = 0.5;
    for (double w = 0; w != limit && !(density_.has_single_peak && density_.at(w) < -depth);) {
      step = std::min({2 * step, longest, std::abs(limit - w)});
      while (step > shortest && !is_smooth(w, w + direction * step)) step /= 2;
      w = step == std::abs(limit - w) ? limit : w + direction * step;
      edges_.push_back(w);
    }
  }

  LogDensity density_;
  std::vector<double> edges_;
  /// The weight above each edge, before it is scaled to a total of 1.
  std::vector<double> tails_;
};

}  // namespace

std::vector<Atom> distinct_atoms(std::vector<Atom> atoms) {
  if (!std::ranges::is_sorted(atoms, {}, &Atom::value)) std::ranges::sort(atoms, {}, &Atom::value);
  std::vector<Atom> distinct;
  for (const Atom& atom : atoms) {
    if (atom.probability == 0) continue;
    if (distinct.empty() || distinct.back().value != atom.value)
      distinct.push_back({atom.value, 0});
    distinct.back().probability += atom.probability;
  }
  return distinct;
}

std::unique_ptr<ProbabilityMeasure> atomic_measure(std::span<const Atom> atoms) {
  return std::make_unique<AtomicMeasure>(atoms);
}

std::unique_ptr<ProbabilityMeasure> density_measure(LogDensity density) {
  return std::make_unique<DensityMeasure>(std::move(density));
}

}  // namespace switchq::analytic

#include "transform/times/mass.hpp"

#include <numeric>
#include <utility>
#include <vector>

#include <boost/math/quadrature/gauss.hpp>

#include "common/atoms.hpp"
#include "transform/times/lst.hpp"
#include "transform/times/phase_law.hpp"

#include <stdexcept>

namespace switchq::analytic::transform {
namespace {

/// Sums from each entry to the end, and a last 0.
std::vector<double> tail_sums(const std::vector<double>& weights) {
  std::vector<double> tails(weights.size() + 1);
  long double sum = 0;
  for (std::size_t i = weights.size(); i-- > 0;) tails[i] = static_cast<double>(sum += weights[i]);
  return tails;
}

class Atoms : public Mass {
 public:
  /// In ascending order of time.
  Atoms(std::vector<double> times, std::vector<double> weights)
      : times_(std::move(times)), weights_(std::move(weights)), tails_(tail_sums(weights_)) {}

  [[nodiscard]] double next(double time) const override {
    const std::size_t i = first_from(time);
    return i < times_.size() ? times_[i] : infinity;
  }
  [[nodiscard]] double end() const override { return times_.back(); }
  [[nodiscard]] double tail(double time) const override { return tails_[first_from(time)]; }
  [[nodiscard]] double falling_density(double /*time*/) const override { return infinity; }
  [[nodiscard]] bool is_crowded(double left, double right) const override {
    return first_from(right) - first_from(left) > 256;
  }
  void spread(double left, double right, const Deposit& deposit) const override {
    for (std::size_t i = first_from(left); i < times_.size() && times_[i] < right; ++i) {
      deposit(times_[i], weights_[i]);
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

/// A density of w = log(X / centre). In that variable every density here is smooth, and even a
/// very narrow one loses nothing to rounding.
struct Shape {
  double centre = 1;
  /// Up to a constant. Unless `is_single_peak` is false, it is highest at w = 0.
  std::function<double(double)> log_density;
  double lowest = -infinity;
  double highest = infinity;
  bool is_single_peak = true;
  double relative_error = 0;
};

/// Gauss–Legendre rules on pieces over which the density is smooth.
class Density : public Mass {
 public:
  explicit Density(Shape shape) : shape_(std::move(shape)) {
    add_edges(-1, shape_.lowest, lower_depth);
    std::ranges::reverse(edges_);
    edges_.push_back(0);
    add_edges(1, shape_.highest, upper_depth);
    std::vector<double> masses;
    for (std::size_t i = 0; i + 1 < edges_.size(); ++i) {
      masses.push_back(mass_between(edges_[i], edges_[i + 1]));
    }
    tails_ = tail_sums(masses);
  }

  [[nodiscard]] double next(double time) const override {
    return time > end() ? infinity : std::max(time, time_at(edges_.front()) * (1 - 4 * epsilon));
  }
  [[nodiscard]] double end() const override { return time_at(edges_.back()) * (1 + 4 * epsilon); }
  [[nodiscard]] double tail(double time) const override {
    const double w = std::max(position(time), edges_.front());
    const std::size_t above = std::ranges::upper_bound(edges_, w) - edges_.begin();
    if (above == edges_.size()) return 0;
    return (mass_between(w, edges_[above]) + tails_[above]) / tails_.front();
  }
  [[nodiscard]] double falling_density(double time) const override {
    if (!shape_.is_single_peak || time < shape_.centre) return infinity;
    return std::exp(shape_.log_density(position(time))) / (time * tails_.front());
  }
  [[nodiscard]] bool is_crowded(double left, double right) const override {
    return left == 0 && position(right) > std::max(edges_.front(), as_good_as_zero);
  }
  void spread(double left, double right, const Deposit& deposit) const override {
    const double from = std::max(position(left), edges_.front());
    const double to = position(right);
    for (auto edge = std::ranges::upper_bound(edges_, from);
         edge != edges_.end() && edge[-1] < to && from < to; ++edge) {
      for_each_node(std::max(edge[-1], from), std::min(*edge, to),
                    [&](double w, double weight) { deposit(time_at(w), weight / tails_.front()); });
    }
  }
  [[nodiscard]] double relative_error() const override { return shape_.relative_error; }

 private:
  /// How far the log density falls before the rest is dropped. The upper tail is followed until it
  /// underflows, because moments and repeated services magnify it.
  static constexpr double lower_depth = 50;
  static constexpr double upper_depth = 700;
  static constexpr double as_good_as_zero = -300;

  [[nodiscard]] double position(double time) const { return std::log(time / shape_.centre); }
  [[nodiscard]] double time_at(double w) const { return shape_.centre * std::exp(w); }

  template <class Visit>
  void for_each_node(double from, double to, Visit visit) const {
    using Rule = boost::math::quadrature::gauss<double, 30>;
    const double half = (to - from) / 2;
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
      for (const double side : {-1.0, 1.0}) {
        const double w = from + half * (1 + side * Rule::abscissa()[i]);
        visit(w, half * Rule::weights()[i] * std::exp(shape_.log_density(w)));
      }
    }
  }

  [[nodiscard]] double mass_between(double from, double to) const {
    double mass = 0;
    for_each_node(from, to, [&](double /*w*/, double weight) { mass += weight; });
    return mass;
  }

  [[nodiscard]] bool is_smooth(double from, double to) const {
    const double first = shape_.log_density(from);
    const double last = shape_.log_density(to);
    const double bend = shape_.log_density((from + to) / 2) - (first + last) / 2;
    return std::abs(last - first) <= 24 && std::abs(bend) <= 0.5;
  }

  /// Walks out from w = 0 in the longest steps that are smooth.
  void add_edges(double direction, double limit, double depth) {
    const double longest = shape_.is_single_peak ? infinity : 0.5;
    const double shortest = shape_.is_single_peak ? 0 : 0.02;
    double step = 0.5;
    for (double w = 0; w != limit && !(shape_.is_single_peak && shape_.log_density(w) < -depth);) {
      step = std::min({2 * step, longest, std::abs(limit - w)});
      while (step > shortest && !is_smooth(w, w + direction * step)) step /= 2;
      w = step == std::abs(limit - w) ? limit : w + direction * step;
      edges_.push_back(w);
    }
  }

  Shape shape_;
  std::vector<double> edges_;
  /// The mass above each edge, before it is scaled to a total of 1.
  std::vector<double> tails_;
};

std::unique_ptr<Mass> single_peak(double centre, std::function<double(double)> log_density,
                                  double lowest = -infinity, double highest = infinity) {
  return std::make_unique<Density>(Shape{centre, std::move(log_density), lowest, highest});
}

/// For a mixture of phases between these time scales.
std::unique_ptr<Mass> several_peaks(const std::function<double(double)>& density, double shortest,
                                    double horizon, double relative_error) {
  const auto log_density = [=](double w) {
    const double time = shortest * std::exp(w);
    return std::log(time * density(time));
  };
  return std::make_unique<Density>(
      Shape{shortest, log_density, -50, std::log(horizon / shortest), false, relative_error});
}

std::unique_ptr<Mass> mass_on_atoms(const Distribution& distribution) {
  std::vector<double> times;
  std::vector<double> weights;
  for (const auto [time, probability] : atoms_of(distribution)) {
    if (probability == 0) continue;
    times.push_back(time);
    weights.push_back(probability);
  }
  return std::make_unique<Atoms>(std::move(times), std::move(weights));
}

std::unique_ptr<Mass> make_mass(const Normal& /*d*/) {
  throw std::logic_error("normal is not supported here");
}
std::unique_ptr<Mass> make_mass(const Triangular& /*d*/) {
  throw std::logic_error("triangular is not supported here");
}
std::unique_ptr<Mass> make_mass(const Mixture& /*d*/) {
  throw std::logic_error("mixture is not supported here");
}
std::unique_ptr<Mass> make_mass(const Deterministic& d) { return mass_on_atoms(d); }
std::unique_ptr<Mass> make_mass(const Discrete& d) { return mass_on_atoms(d); }
std::unique_ptr<Mass> make_mass(const Empirical& d) { return mass_on_atoms(d); }

std::unique_ptr<Mass> make_mass(const Gamma& d) {
  return single_peak(d.shape / d.rate,
                     [d](double w) { return d.shape * w * uniform_complement(-w); });
}
std::unique_ptr<Mass> make_mass(const Exponential& d) { return make_mass(Gamma{1, d.rate}); }
std::unique_ptr<Mass> make_mass(const Erlang& d) { return make_mass(Gamma{double(d.k), d.rate}); }

std::unique_ptr<Mass> make_mass(const Uniform& d) {
  return single_peak(
      d.max, [](double w) { return w; }, std::log1p((d.min - d.max) / d.max), 0);
}

std::unique_ptr<Mass> make_mass(const Lognormal& d) {
  return single_peak(std::exp(d.mu), [d](double w) { return -(w / d.sigma) * (w / d.sigma) / 2; });
}

std::unique_ptr<Mass> make_mass(const Weibull& d) {
  return single_peak(d.scale, [d](double w) { return d.shape * w - std::expm1(d.shape * w); });
}

std::unique_ptr<Mass> make_mass(const Pareto& d) {
  return single_peak(
      d.min, [d](double w) { return -d.shape * w; }, 0);
}

std::unique_ptr<Mass> make_mass(const Hyperexponential& d) {
  const auto density = [d](double time) {
    double sum = 0;
    for (std::size_t i = 0; i < d.rates.size(); ++i) {
      sum += d.probabilities[i] * d.rates[i] * std::exp(-d.rates[i] * time);
    }
    return sum;
  };
  const auto [slowest, fastest] = std::ranges::minmax(d.rates);
  return several_peaks(density, 1 / fastest, 700 / slowest, 0);
}

std::unique_ptr<Mass> make_mass(const PhaseType& d) {
  const PhaseLaw phases(d);
  const double horizon = 700 * phases.longest_mean();
  const double stiffness = phases.fastest_rate() * phases.longest_mean();
  return several_peaks(phases.density(2 * horizon), 1 / phases.fastest_rate(), horizon,
                       16 * epsilon * stiffness);
}

}  // namespace

std::unique_ptr<Mass> mass_of(const Distribution& distribution) {
  return std::visit([](const auto& d) { return make_mass(d); }, distribution);
}

}  // namespace switchq::analytic::transform

#include "transform/functions/queue_lengths.hpp"

#include <bit>
#include <functional>
#include <numbers>
#include <numeric>

#include <unsupported/Eigen/FFT>

namespace switchq::analytic::transform {
namespace {

using Sample = Uncertain<Complex>;

Complex root_of_unity(std::size_t turn, std::size_t order) {
  return std::polar(1.0, 2 * std::numbers::pi * double(turn % order) / double(order));
}

/// Cauchy's integral for the coefficients of a power series whose magnitudes add up to at most 1.
/// On a circle of radius r the trapezoidal rule with n points adds at most r^n to a coefficient,
/// and magnifies rounding by r^-degree: J. Abate and W. Whitt, "Numerical inversion of probability
/// generating functions", Operations Research Letters 12 (1992), 245–251. With five points for each
/// degree, the magnification is at most the fifth root of 1 / `aliasing`, or 400.
class Circle {
 public:
  explicit Circle(std::size_t highest)
      : highest_(highest),
        points_(points_for(highest)),
        radius_(std::pow(aliasing, 1 / double(points_))) {}

  static std::size_t points_for(std::size_t highest) { return std::bit_ceil(5 * (highest + 1)); }

  [[nodiscard]] double radius() const { return radius_; }

  /// A series with real coefficients is evaluated on half of the circle.
  std::vector<Sample> coefficients(const std::function<Sample(Complex)>& series,
                                   bool is_symmetric) {
    std::vector<Complex> values(points_);
    double error = 0;
    for (std::size_t i = 0; i < (is_symmetric ? points_ / 2 + 1 : points_); ++i) {
      const Sample sample = series(radius_ * root_of_unity(i, points_));
      if (is_symmetric) values[(points_ - i) % points_] = std::conj(sample.value);
      values[i] = sample.value;
      error += (is_symmetric ? 2 : 1) * (sample.error + 4 * epsilon * magnitude(sample.value));
    }
    std::vector<Complex> sums;
    fft_.fwd(sums, values);
    std::vector<Sample> result;
    for (std::size_t n = 0; n <= highest_; ++n) {
      const double scale = std::pow(radius_, -double(n)) / double(points_);
      result.emplace_back(scale * sums[n], scale * error + aliasing);
    }
    return result;
  }

 private:
  static constexpr double aliasing = 1e-13;

  std::size_t highest_;
  std::size_t points_;
  double radius_;
  Eigen::FFT<double> fft_;
};

std::size_t total_of(const std::vector<double>& state) {
  return static_cast<std::size_t>(std::accumulate(state.begin(), state.end(), 0.0));
}

// The formula for the joint generating function is 0 / 0 where z_k = h_k, though the function is
// smooth there. Where that leaves an error above `near_singular`, its value is taken as the mean
// over a small circle, whose radius is a share of the way from z to 1.
constexpr double near_singular = 1e-10;
constexpr std::size_t around_points = 16;
constexpr double around_radius = 0.1;

template <class T>
Sample mean_around(System& system, ComplexSolver& solver, std::span<const T> z, Complex s) {
  Sample sum;
  for (std::size_t i = 0; i < around_points; ++i) {
    std::vector<Complex> moved;
    for (const T entry : z) {
      moved.push_back(entry + around_radius * (1 - magnitude(entry)) *
                                  root_of_unity(2 * i + 1, 2 * around_points));
    }
    sum = sum + joint_pgf(system, solver, std::span<const Complex>(moved), s);
  }
  const double largest = s == 0.0 ? 1 : magnitude(s) / s.real();
  return {sum.value / double(around_points),
          sum.error / around_points + largest * std::pow(around_radius, around_points)};
}

Sample transient_pgf(System& system, ComplexSolver& solver, std::span<const Complex> z, Complex s) {
  const Sample direct = joint_pgf(system, solver, z, s);
  // The inversion magnifies errors by exp(10.5), so the circle is tried sooner.
  if (direct.error < near_singular / 100) return direct;
  const Sample around = mean_around(system, solver, z, s);
  return direct.error < around.error ? direct : around;
}

}  // namespace

// The customers that a departure leaves behind arrived during its sojourn.
std::vector<Real> number_pmf(System& system, Sojourns& sojourns, std::size_t k,
                             std::size_t highest) {
  const double rate = system.levels()[k].rate;
  std::vector<Real> probabilities;
  if (rate == 0) {
    probabilities.resize(highest + 1);
    probabilities.front() = 1;
    return probabilities;
  }
  Circle circle(highest);
  ComplexSolver solver(system.levels().first(k), system.work());
  solver.focus({rate, rate * circle.radius()}, double(Circle::points_for(highest)) / 2);
  const auto pgf = [&](Complex z) {
    const Complex s = rate * (1.0 - z);
    Sample value = sojourns.lst(Until::departure, k, s, solver.solve(k, s));
    // Rounding moves z, and the function's slope is at most 1 / (1 - |z|).
    value.error += epsilon / magnitude(1.0 - z);
    return value;
  };
  for (const Sample& coefficient : circle.coefficients(pgf, true)) {
    probabilities.emplace_back(coefficient.value.real(), coefficient.error);
  }
  return probabilities;
}

std::size_t marked_count(const System& system, const std::vector<double>& z) {
  std::size_t count = z.size();
  while (count > 0 && (z[count - 1] == 1 || system.levels()[count - 1].rate == 0)) --count;
  return count;
}

Real joint_pgf_at(System& system, const std::vector<double>& z) {
  const auto marked = std::span(z).first(marked_count(system, z));
  if (marked.empty()) return 1;
  const Real direct = joint_pgf(system, system.real(), marked);
  if (direct.error < near_singular) return direct;
  const std::size_t last = marked.size() - 1;
  const double argument = system.levels()[last].rate * (1 - z[last]);
  ComplexSolver solver(system.levels().first(last), system.work());
  solver.focus({argument, around_radius * argument}, around_points);
  const Sample around = mean_around(system, solver, marked, 0);
  return direct.error < around.error ? direct : Real(around.value.real(), around.error);
}

std::vector<Sample> transient_joint_pgfs(System& system, ComplexSolver& solver, Complex s,
                                         const std::vector<std::vector<double>>& points) {
  std::vector<Sample> transforms;
  transforms.reserve(points.size());
  for (const std::vector<double>& point : points) {
    const std::vector<Complex> z(point.begin(), point.end());
    transforms.push_back(
        transient_pgf(system, solver, std::span(z).first(marked_count(system, point)), s));
  }
  return transforms;
}

std::vector<Sample> transient_joint_pmfs(System& system, ComplexSolver& solver, Complex s,
                                         const std::vector<std::vector<double>>& states) {
  // The transforms of all probabilities add up, in magnitude, to at most |s| / Re s.
  const double largest = magnitude(s) / s.real();
  JointPmf pmf(system, states, [&](std::span<const Complex> z) {
    return transient_pgf(system, solver, z, s) / largest;
  });
  std::vector<Sample> transforms;
  transforms.reserve(states.size());
  for (const std::vector<double>& state : states) transforms.push_back(pmf.at(state) * largest);
  return transforms;
}

// With z_i = t × (a root of unity), the coefficient of t^n is a polynomial in the roots that holds
// just the states of n customers. The last class present needs no root: the others fix its count.

double JointPmf::Grid::points() const {
  return std::pow(double(total + 1), double(std::max<std::size_t>(present.size(), 1) - 1));
}

JointPmf::Grid JointPmf::grid_for(const std::vector<std::vector<double>>& states) const {
  Grid grid;
  for (const auto& state : states) grid.total = std::max(grid.total, total_of(state));
  for (std::size_t k = 0; k < system_->size(); ++k) {
    if (std::ranges::any_of(states, [&](const auto& state) { return state[k] > 0; })) {
      grid.present.push_back(k);
    }
  }
  return grid;
}

JointPmf::JointPmf(System& system, const std::vector<std::vector<double>>& states, Pgf pgf)
    : system_(&system), pgf_(std::move(pgf)), shared_(grid_for(states)) {
  const auto cost = [](const Grid& grid) { return grid.points() * double(grid.total + 1); };
  double separate = 0;
  for (const auto& state : states) separate += cost(grid_for({state}));
  is_shared_ = cost(shared_) <= separate;
}

void JointPmf::sample(Grid& grid) {
  const double evaluations = grid.points() * double(Circle::points_for(grid.total));
  // Even if it was asked for: the sums would take gigabytes.
  if (evaluations > 2e8) throw OutOfWork();
  system_->work().require(evaluations * double(system_->size()));
  const std::size_t order = grid.total + 1;
  const std::size_t count = marked_count(*system_, std::vector<double>(system_->size()));
  const double last_rate = system_->levels()[count - 1].rate;
  Circle circle(grid.total);
  ComplexSolver solver(system_->levels().first(count - 1), system_->work());
  const bool is_stationary = !pgf_;
  if (is_stationary) solver.focus({last_rate, last_rate * circle.radius()}, evaluations);

  std::vector<Complex> z(system_->size());
  std::vector<Complex> roots(grid.present.size(), 1);
  const auto pgf = [&](Complex t) {
    for (std::size_t i = 0; i < roots.size(); ++i) z[grid.present[i]] = t * roots[i];
    const auto marked = std::span<const Complex>(z).first(count);
    return is_stationary ? joint_pgf(*system_, solver, marked) : pgf_(marked);
  };
  while (double(grid.sums.size()) < grid.points()) {
    std::size_t digits = grid.sums.size();
    std::size_t mirror = 0;
    for (std::size_t i = 0, place = 1; i + 1 < roots.size(); ++i, digits /= order, place *= order) {
      roots[i] = root_of_unity(digits, order);
      mirror += place * ((order - digits % order) % order);
    }
    std::vector<Sample> sums;
    // Real coefficients give conjugate values at conjugate points.
    if (is_stationary && mirror < grid.sums.size()) {
      sums = grid.sums[mirror];
      for (Sample& sum : sums) sum.value = std::conj(sum.value);
    } else {
      sums = circle.coefficients(pgf, is_stationary && mirror == grid.sums.size());
    }
    grid.sums.push_back(std::move(sums));
  }
}

Sample JointPmf::at(const std::vector<double>& state) {
  for (std::size_t k = 0; k < state.size(); ++k) {
    if (state[k] > 0 && system_->levels()[k].rate == 0) return 0;
  }
  Grid own = grid_for({state});
  Grid& grid = is_shared_ ? shared_ : own;
  if (double(grid.sums.size()) < grid.points()) sample(grid);
  system_->work().spend(grid.points());

  const std::size_t order = grid.total + 1;
  Sample sum;
  for (std::size_t point = 0; point < grid.sums.size(); ++point) {
    std::size_t turn = 0;
    for (std::size_t i = 0, digits = point; i + 1 < grid.present.size(); ++i, digits /= order) {
      turn += digits % order * static_cast<std::size_t>(state[grid.present[i]]);
    }
    sum = sum + grid.sums[point][own.total] * rounded(std::conj(root_of_unity(turn, order)), 4);
  }
  return {sum.value / grid.points(), sum.error / grid.points()};
}

}  // namespace switchq::analytic::transform

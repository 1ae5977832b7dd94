#include "transform/times/phase_law.hpp"

#include <numeric>

#include "common/phases.hpp"

namespace switchq::analytic::transform {
namespace {

using Vector = std::vector<double>;

/// A phase that is never entered must not make a moment look infinite.
std::vector<std::size_t> reachable_phases(const PhaseType& distribution) {
  std::vector<std::size_t> reached;
  const auto reach = [&](const Vector& weights) {
    for (std::size_t j = 0; j < weights.size(); ++j) {
      if (weights[j] > 0 && std::ranges::find(reached, j) == reached.end()) reached.push_back(j);
    }
  };
  reach(distribution.initial);
  for (std::size_t next = 0; next < reached.size();) reach(distribution.generator[reached[next++]]);
  std::ranges::sort(reached);
  return reached;
}

/// One or more rows times a square matrix.
Vector matrix_product(const Vector& rows, const Vector& matrix, std::size_t n) {
  Vector result(rows.size());
  for (std::size_t entry = 0; entry < rows.size(); ++entry) {
    if (rows[entry] == 0) continue;
    const std::size_t k = entry % n;
    for (std::size_t j = 0; j < n; ++j) result[entry - k + j] += rows[entry] * matrix[k * n + j];
  }
  return result;
}

/// `rows` after a Poisson number of `jumps`, with a mean of at most 1.
Vector after_jumps(Vector rows, const Vector& jumps, std::size_t n, double mean) {
  Vector sum(rows.size());
  double weight = std::exp(-mean);
  for (int count = 1; weight > 1e-30; ++count) {
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += weight * rows[i];
    rows = matrix_product(rows, jumps, n);
    weight *= mean / count;
  }
  return sum;
}

}  // namespace

/// (s - generator)^-1 by Gaussian elimination in which each pivot is a sum of rates. Unlike a
/// library's factorisation it subtracts nothing, and so stays accurate with rates of any size.
template <class T>
class PhaseLaw::Resolvent {
 public:
  Resolvent(const PhaseLaw& phases, T s)
      : n_(phases.size()), rates_(phases.rates_.begin(), phases.rates_.end()), inverse_pivots_(n_) {
    std::vector<T> leak(n_);
    for (std::size_t i = 0; i < n_; ++i) leak[i] = s + phases.exit_rates_[i];
    for (std::size_t k = 0; k < n_; ++k) {
      T pivot = leak[k];
      for (std::size_t j = k + 1; j < n_; ++j) pivot += rates_[k * n_ + j];
      inverse_pivots_[k] = reciprocal(pivot);
      diverges_ = diverges_ || (is_real<T> && std::real(pivot) <= 0);
      for (std::size_t i = k + 1; i < n_; ++i) {
        if (rates_[i * n_ + k] == 0.0) continue;
        const T share = rates_[i * n_ + k] *= inverse_pivots_[k];
        leak[i] += share * leak[k];
        for (std::size_t j = k + 1; j < n_; ++j) rates_[i * n_ + j] += share * rates_[k * n_ + j];
      }
    }
  }

  [[nodiscard]] bool diverges() const { return diverges_; }

  [[nodiscard]] std::vector<T> times(std::vector<T> column) const {
    for (std::size_t i = 0; i < n_; ++i) {
      for (std::size_t k = 0; k < i; ++k) column[i] += rates_[i * n_ + k] * column[k];
    }
    for (std::size_t i = n_; i-- > 0;) {
      for (std::size_t j = i + 1; j < n_; ++j) column[i] += rates_[i * n_ + j] * column[j];
      column[i] *= inverse_pivots_[i];
    }
    return column;
  }

 private:
  std::size_t n_;
  std::vector<T> rates_;
  std::vector<T> inverse_pivots_;
  bool diverges_ = false;
};

PhaseLaw::PhaseLaw(const PhaseType& distribution) {
  const std::vector<std::size_t> phases = reachable_phases(distribution);
  for (const std::size_t i : phases) {
    const Vector& row = distribution.generator[i];
    initial_.push_back(distribution.initial[i]);
    exit_rates_.push_back(exit_rate(distribution, i));
    for (const std::size_t j : phases) rates_.push_back(i == j ? 0 : row[j]);
  }
}

template <class T>
Lst<T> PhaseLaw::lst(T s) const {
  const Resolvent<T> resolvent(*this, s);
  if (resolvent.diverges()) return {infinity, -infinity, infinity};
  const std::vector<T> values = resolvent.times({exit_rates_.begin(), exit_rates_.end()});
  const std::vector<T> complements = resolvent.times(std::vector<T>(size(), s));
  const std::vector<T> slopes = resolvent.times(values);
  Lst<T> mixture{0};
  for (std::size_t i = 0; i < size(); ++i) {
    add_part(mixture, initial_[i],
             Lst<T>::with_rounding(values[i], complements[i], slopes[i], 4 * double(size())));
  }
  return mixture;
}

template Lst<double> PhaseLaw::lst(double) const;
template Lst<Complex> PhaseLaw::lst(Complex) const;

double PhaseLaw::moment(int order) const {
  const Resolvent<double> resolvent(*this, 0);
  Vector column(size(), std::tgamma(order + 1));
  for (int power = 0; power < order; ++power) column = resolvent.times(column);
  return std::inner_product(initial_.begin(), initial_.end(), column.begin(), 0.0);
}

double PhaseLaw::leaving_rate(std::size_t phase) const {
  const double* row = &rates_[phase * size()];
  return std::accumulate(row, row + size(), exit_rates_[phase]);
}

double PhaseLaw::fastest_rate() const {
  double fastest = 0;
  for (std::size_t i = 0; i < size(); ++i) fastest = std::max(fastest, leaving_rate(i));
  return fastest;
}

double PhaseLaw::longest_mean() const {
  return std::ranges::max(Resolvent<double>(*this, 0).times(Vector(size(), 1)));
}

// Uniformisation over less than one tick, then the transitions over 1, 2, 4, ... ticks.
std::function<double(double)> PhaseLaw::density(double horizon) const {
  const std::size_t n = size();
  const double tick_rate = fastest_rate();
  Vector jumps = rates_;
  Vector identity(n * n);
  for (double& entry : jumps) entry /= tick_rate;
  for (std::size_t i = 0; i < n; ++i) {
    jumps[i * n + i] = 1 - leaving_rate(i) / tick_rate;
    identity[i * n + i] = 1;
  }
  std::vector<Vector> doublings = {after_jumps(identity, jumps, n, 1)};
  while (std::ldexp(1, static_cast<int>(doublings.size())) <= horizon * tick_rate) {
    doublings.push_back(matrix_product(doublings.back(), doublings.back(), n));
  }
  return [=, initial = initial_, exit_rates = exit_rates_](double time) {
    double ticks = std::floor(time * tick_rate);
    Vector state = after_jumps(initial, jumps, n, time * tick_rate - ticks);
    for (const Vector& transition : doublings) {
      if (std::fmod(ticks, 2) == 1) state = matrix_product(state, transition, n);
      ticks = std::floor(ticks / 2);
    }
    return std::inner_product(state.begin(), state.end(), exit_rates.begin(), 0.0);
  };
}

}  // namespace switchq::analytic::transform

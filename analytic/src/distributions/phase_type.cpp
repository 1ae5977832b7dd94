// Phase-type distributions: the time to absorption of a Markov chain with the initial vector α, the
// generator T and the exit rates t. From M. F. Neuts, Matrix-Geometric Solutions in Stochastic
// Models (Johns Hopkins University Press, 1981), section 2.2:
//
//   E exp(-sX) = α (s - T)^-1 t,   E X^n = n! α (-T)^-n 1,   P(X > x) = α exp(Tx) 1.
#include <algorithm>
#include <numeric>

#include "distributions/family.hpp"

namespace switchq::analytic {
namespace {

using Vector = std::vector<double>;

/// A row of a generator that adds up to less than this share of its diagonal has no exit.
constexpr double row_rounding = 1e-13;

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

/// The transitions over twice the time.
Vector squared(const Vector& transitions, std::size_t n) {
  Vector result = matrix_product(transitions, transitions, n);
  // Each row is scaled back to a sum of 1, or rounding would double with each squaring.
  for (double* row = result.data(); row != result.data() + n * n; row += n) {
    const double sum = std::accumulate(row, row + n, 0.0);
    for (std::size_t j = 0; j < n; ++j) row[j] /= sum;
  }
  return result;
}

/// The phases that can be reached.
struct PhaseChain {
  explicit PhaseChain(const PhaseType& distribution) {
    const std::vector<std::size_t> phases = reachable_phases(distribution);
    for (const std::size_t i : phases) {
      initial.push_back(distribution.initial[i]);
      exit_rates.push_back(exit_rate(distribution, i));
      for (const std::size_t j : phases) rates.push_back(i == j ? 0 : distribution.generator[i][j]);
      fastest_rate = std::max(fastest_rate, leaving_rate(size() - 1, phases.size()));
    }
  }

  [[nodiscard]] std::size_t size() const { return initial.size(); }
  [[nodiscard]] double leaving_rate(std::size_t phase, std::size_t n) const {
    return std::accumulate(&rates[phase * n], &rates[phase * n] + n, exit_rates[phase]);
  }

  /// The chain uniformised at its fastest rate, with absorption as a last state.
  [[nodiscard]] Vector jumps() const {
    const std::size_t n = size();
    Vector matrix;
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        matrix.push_back((i == j ? fastest_rate - leaving_rate(i, n) : rates[i * n + j]) /
                         fastest_rate);
      }
      matrix.push_back(exit_rates[i] / fastest_rate);
    }
    matrix.resize((n + 1) * (n + 1));
    matrix.back() = 1;
    return matrix;
  }

  /// Over a time, by uniformising a short step and squaring it. Unlike a general matrix
  /// exponential, this never subtracts.
  [[nodiscard]] Vector transitions(double time) const {
    const std::size_t states = size() + 1;
    const double ticks = fastest_rate * time;
    const int squarings = ticks > 1 ? std::ilogb(ticks) + 1 : 0;
    Vector matrix(states * states);
    for (std::size_t i = 0; i < states; ++i) matrix[i * states + i] = 1;
    matrix = after_jumps(matrix, jumps(), states, std::ldexp(ticks, -squarings));
    for (int i = 0; i < squarings; ++i) matrix = squared(matrix, states);
    return matrix;
  }

  Vector initial;
  Vector exit_rates;
  /// Between different phases, row by row.
  Vector rates;
  double fastest_rate = 0;
};

/// (s - generator)^-1 by Gaussian elimination in which each pivot is a sum of rates. Unlike a
/// library's factorisation it subtracts nothing, and so stays accurate with rates of any size.
template <class T>
class Resolvent {
 public:
  Resolvent(const PhaseChain& phases, T s)
      : n_(phases.size()), rates_(phases.rates.begin(), phases.rates.end()), inverse_pivots_(n_) {
    std::vector<T> leak(n_);
    for (std::size_t i = 0; i < n_; ++i) leak[i] = s + phases.exit_rates[i];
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

class PhaseTypeFamily final : public WithClosedTransform<PhaseTypeFamily> {
 public:
  explicit PhaseTypeFamily(const PhaseType& d) : d_(d), chain_(d), size_(double(chain_.size())) {}

  template <class T>
  [[nodiscard]] Lst<T> transform(T s) const {
    const Resolvent<T> resolvent(chain_, s);
    const auto values = resolvent.times({chain_.exit_rates.begin(), chain_.exit_rates.end()});
    const auto complements = resolvent.times(std::vector<T>(chain_.size(), s));
    const auto slopes = resolvent.times(values);
    Lst<T> sum{0};
    for (std::size_t i = 0; i < chain_.size(); ++i) {
      add_part(sum, chain_.initial[i],
               Lst<T>::with_rounding(values[i], complements[i], slopes[i], 4 * size_));
    }
    return sum;
  }
  /// Three solves and one elimination (empirical).
  [[nodiscard]] double cost() const override { return 4 + size_ * size_ * (1 + size_ / 20) / 8; }

  [[nodiscard]] Real moment(int order) const override {
    const Resolvent<double> resolvent(chain_, 0);
    Vector column(chain_.size(), std::tgamma(order + 1));
    for (int power = 0; power < order; ++power) column = resolvent.times(column);
    return rounded(std::inner_product(column.begin(), column.end(), chain_.initial.begin(), 0.0),
                   4 * order * size_);
  }
  [[nodiscard]] bool has_exponential_moment(double rate) const override {
    return !Resolvent<double>(chain_, -rate).diverges();
  }
  /// No chain of n phases is less variable than the Erlang.
  [[nodiscard]] double peak_variance() const override {
    return whole_power(moment(1).value, 2) / double(d_.initial.size());
  }

  [[nodiscard]] Tails tails(double x) const override { return tails_along(x, 1).back(); }
  [[nodiscard]] std::vector<Tails> tails_along(double step, std::size_t steps) const override {
    const Vector transitions = chain_.transitions(step);
    Vector state = chain_.initial;
    state.push_back(0);
    std::vector<Tails> all;
    for (; all.size() <= steps; state = matrix_product(state, transitions, state.size())) {
      all.push_back({state.back(), std::accumulate(state.begin(), state.end() - 1, 0.0)});
    }
    return all;
  }

  [[nodiscard]] std::unique_ptr<ProbabilityMeasure> measure() const override {
    const double longest_mean =
        std::ranges::max(Resolvent<double>(chain_, 0).times(Vector(chain_.size(), 1)));
    const double stiffness = chain_.fastest_rate * longest_mean;
    const double most_ticks = upper_tail_depth * stiffness;
    return density_measure({1 / chain_.fastest_rate, log_density(2 * most_ticks), -lower_tail_depth,
                            std::log(most_ticks), false, 16 * epsilon * stiffness});
  }

  [[nodiscard]] std::optional<std::size_t> phase_count() const override {
    return d_.initial.size();
  }
  [[nodiscard]] Phases phases() const override {
    Phases walk;
    for (std::uint32_t i = 0; i < d_.initial.size(); ++i) {
      if (d_.initial[i] > 0) walk.start.push_back({i, d_.initial[i]});
      Phase& phase = walk.phases.emplace_back();
      for (std::uint32_t j = 0; j < d_.initial.size(); ++j) {
        if (d_.generator[i][j] > 0) phase.moves.push_back({j, d_.generator[i][j]});
      }
      phase.exit_rate = exit_rate(d_, i);
    }
    return walk;
  }

 private:
  /// A tick is the mean time between two uniformised jumps. The state at a time comes from the
  /// fraction of a tick, and from the transitions over 1, 2, 4, ... ticks.
  [[nodiscard]] std::function<double(double)> log_density(double most_ticks) const {
    const std::size_t states = chain_.size() + 1;
    std::vector<Vector> doublings = {chain_.transitions(1 / chain_.fastest_rate)};
    while (std::ldexp(1, static_cast<int>(doublings.size())) <= most_ticks) {
      doublings.push_back(squared(doublings.back(), states));
    }
    Vector start = chain_.initial;
    start.push_back(0);
    return [=, jumps = chain_.jumps(), exits = chain_.exit_rates,
            tick_rate = chain_.fastest_rate](double w) {
      const double ticks = std::exp(w);
      double whole = std::floor(ticks);
      Vector state = after_jumps(start, jumps, states, ticks - whole);
      for (const Vector& transitions : doublings) {
        if (std::fmod(whole, 2) == 1) state = matrix_product(state, transitions, states);
        whole = std::floor(whole / 2);
      }
      return std::log(ticks / tick_rate *
                      std::inner_product(exits.begin(), exits.end(), state.begin(), 0.0));
    };
  }

  PhaseType d_;
  PhaseChain chain_;
  double size_;
};

}  // namespace

double exit_rate(const PhaseType& chain, std::size_t phase) {
  const std::vector<double>& row = chain.generator[phase];
  const double rate = -std::accumulate(row.begin(), row.end(), 0.0);
  return rate > -row[phase] * row_rounding ? rate : 0;
}

std::unique_ptr<Family> make_family(const PhaseType& d) {
  if (d.initial.size() == 1) return make_family(Exponential{-d.generator[0][0]});
  return std::make_unique<PhaseTypeFamily>(d);
}

}  // namespace switchq::analytic

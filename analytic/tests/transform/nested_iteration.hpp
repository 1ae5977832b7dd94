// The algorithm of Mishkoy (2008), one iteration inside another, on the equations as published.
// It shares nothing with the solver: the tests use it as an oracle and the benchmark as a baseline.
#pragma once

#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <switchq/scenario.hpp>

namespace switchq::baseline {

/// `Number` is a real or a complex type. Times are constant, exponential, Erlang or uniform.
template <class Number>
class NestedIteration {
 public:
  using Scalar = decltype(std::abs(Number{}));

  struct Values {
    Number service_cycle, switch_cycle, class_period, busy_period;
  };

  NestedIteration(Scenario scenario, double tolerance)
      : scenario_(std::move(scenario)), tolerance_(tolerance) {}

  /// h_k, ν_k, π̄_k and π_k.
  Values at(std::size_t k, Number s) {
    const Cycles cycles = cycles_at(k, s);
    const auto [class_period, busy_period] = periods_at(k, s);
    return {cycles.serving, cycles.switching, class_period, busy_period};
  }

  /// How often an h_k was evaluated.
  [[nodiscard]] std::uint64_t evaluations() const { return evaluations_; }

 private:
  struct Cycles {
    Number serving, switching, higher;
  };

  static constexpr Scalar one = 1;

  static Number lst(const Distribution& time, Number s) {
    if (const auto* d = std::get_if<Exponential>(&time)) return one / (one + s / Scalar(d->rate));
    if (const auto* d = std::get_if<Deterministic>(&time)) return std::exp(-s * Scalar(d->value));
    if (const auto* d = std::get_if<Erlang>(&time)) {
      const Number phase = one / (one + s / Scalar(d->rate));
      Number product = phase;
      for (int k = 1; k < d->k; ++k) product *= phase;
      return product;
    }
    const auto [min, max] = std::get<Uniform>(time);
    return (std::exp(-s * Scalar(min)) - std::exp(-s * Scalar(max))) /
           (s * (Scalar(max) - Scalar(min)));
  }

  [[nodiscard]] Scalar rate_above(std::size_t k) const {
    Scalar sum = 0;
    for (std::size_t i = 0; i < k; ++i) sum += scenario_.classes[i].arrival_rate[0];
    return sum;
  }

  Cycles cycles_at(std::size_t k, Number s) {
    ++evaluations_;
    const CustomerClass& own = scenario_.classes[k];
    const Scalar rate = rate_above(k);
    const Number higher = k == 0 ? Number{} : periods_at(k - 1, s).second;
    const auto comes_back = [&](Number attempt) { return rate / (s + rate) * (one - attempt); };
    Number switching;
    if (scenario_.preemption.switchover == SwitchRule::resume) {
      switching = lst(own.switchover, s + rate * (one - higher));
    } else {
      const Number attempt = lst(own.switchover, s + rate);
      switching = attempt / (one - comes_back(attempt) * higher);
    }
    if (scenario_.preemption.service == ServiceRule::resume) {
      return {lst(own.service, s + rate * (one - higher * switching)), switching, higher};
    }
    const Number attempt = lst(own.service, s + rate);
    const Number again = comes_back(attempt) * higher * switching;
    const bool is_lost = scenario_.preemption.service == ServiceRule::loss;
    return {is_lost ? attempt + again : attempt / (one - again), switching, higher};
  }

  std::pair<Number, Number> periods_at(std::size_t k, Number s) {
    const Scalar rate = scenario_.classes[k].arrival_rate[0];
    Number period{};
    Cycles cycles = cycles_at(k, s + rate);
    const Number side = cycles.higher;
    while (std::abs(cycles.serving - period) >= tolerance_) {
      period = cycles.serving;
      cycles = cycles_at(k, s + rate * (one - period));
    }
    const Scalar above = rate_above(k);
    return {cycles.serving, (above * side + above * (cycles.higher - side) * cycles.switching +
                             rate * cycles.switching * cycles.serving) /
                                (above + rate)};
  }

  Scenario scenario_;
  double tolerance_;
  std::uint64_t evaluations_ = 0;
};

}  // namespace switchq::baseline

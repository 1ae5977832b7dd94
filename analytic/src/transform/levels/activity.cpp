// The formulas are those of Mishkoy (2008), (5) and (6), in the form that docs/transforms.md gives
// under "The equations".
#include "transform/levels/activity.hpp"

#include <span>

#include "transform/levels/attempts.hpp"
#include "transform/levels/kept_time.hpp"

namespace switchq::analytic::transform {
namespace {

Real lst_value(const Lst<double>& lst) { return {lst.value, lst.value_error}; }
Real lst_complement(const Lst<double>& lst) { return {lst.complement, lst.complement_error}; }

Real lst_slope(const Lst<double>& lst) {
  const double relative = lst.value == 0 ? 0 : lst.value_error / lst.value;
  return {lst.slope, (2 * relative + 8 * epsilon) * lst.slope};
}

template <class T>
Lst<T> lst_of_sum(std::span<const Law> terms, T s) {
  if (terms.empty()) return {};
  Lst<T> sum = terms.front().lst(s);
  for (const Law& term : terms.subspan(1)) sum = sum * term.lst(s);
  return sum;
}

CycleMoments moments_of_sum(std::span<const Law> terms) {
  CycleMoments sum;
  for (const Law& term : terms) {
    const Real mean = term.moment(1);
    sum.square = sum.square + term.moment(2) + 2 * sum.work * mean;
    sum.work = sum.work + mean;
  }
  return sum;
}

/// E[1 - exp(-σX) (1 + σX)] / σ², by which the mean of min(X, Exp(σ)) falls as σ grows. Where σX
/// is small the transform gives it only by cancellation, and the moments give it better.
Real attempt_drift(std::span<const Law> terms, double rate, const Lst<double>& lst) {
  const Real direct = (lst_complement(lst) / rate - lst_slope(lst)) / rate;
  if (terms.size() != 1 || direct.error < 1e-13 * direct.value) return direct;
  const Law& time = terms.front();
  Real series = time.moment(2) / 2 - rate * time.moment(3) / 3 + rate * rate * time.moment(4) / 8;
  series.error += std::pow(rate, 3) * time.moment(5).value / 30;
  return series.error < direct.error ? series : direct;
}

/// An attempt ends with the activity or with an interruption.
template <class T>
Cycle<T> abandoned_cycle(const Lst<T>& attempt, T total_rate, T clock) {
  const T share = clock * reciprocal(total_rate);
  const T length = attempt.complement * reciprocal(total_rate);
  const T complement = attempt.complement * share;
  return {complement, (attempt.slope - length) * share, length,
          attempt.complement_error * magnitude(share) + 4 * epsilon * magnitude(complement)};
}

template <class T>
Cycle<T> repeated_cycle(const Lst<T>& attempt, T total_rate, T clock) {
  const Cycle<T> once = abandoned_cycle(attempt, total_rate, clock);
  const T inverse = reciprocal(attempt.value + once.complement);
  const T complement = once.complement * inverse;
  const T value = attempt.value * inverse;
  const double size = magnitude(complement);
  return {complement, (once.by_argument * value + attempt.slope * complement) * inverse,
          once.by_clock * value * inverse,
          (once.error * magnitude(value) + attempt.value_error * size) * magnitude(inverse) +
              3 * epsilon * size};
}

/// With b the transform of one attempt at σ, the work given the kept time is (1 / b - 1) / σ.
CycleMoments repeated_moments(std::span<const Law> redrawn, const std::optional<Law>& kept,
                              double rate) {
  const Lst<double> attempt = lst_of_sum(redrawn, rate);
  const Real success = lst_value(attempt);
  const Real length = lst_complement(attempt) / rate;
  // A chance of success that underflows means no end in any time that a double can hold.
  if (attempt.value < 1e-290) return {infinity, infinity};
  const Real work = length / success;
  const Real drift = (work * lst_slope(attempt) - attempt_drift(redrawn, rate, attempt)) / success;
  if (!kept) return {work, 2 * work * work, drift};

  // The work is `work` + G / success, with G = (exp(σX) - 1) / σ for the kept time X.
  const Growth growth = growth_of(*kept, rate);
  const Real extra = growth.mean / success;
  return {work + extra, 2 * (work * work + 2 * work * extra + growth.square / success / success),
          drift + (growth.drift + extra * lst_slope(attempt)) / success};
}

}  // namespace

Activity::Activity(std::vector<Law> redrawn, std::optional<Law> kept, Interruption rule,
                   double interruption_rate)
    : redrawn_(std::move(redrawn)),
      kept_(std::move(kept)),
      rule_(interruption_rate > 0 ? rule : Interruption::resume),
      rate_(interruption_rate) {
  if (kept_ && (rule_ != Interruption::repeat || kept_->is_constant())) {
    redrawn_.push_back(std::move(*kept_));
    kept_.reset();
  }
  std::erase_if(redrawn_, [](const Law& term) { return term.is_zero(); });
}

std::vector<const Law*> Activity::terms() const {
  std::vector<const Law*> all;
  all.reserve(redrawn_.size() + 1);
  for (const Law& term : redrawn_) all.push_back(&term);
  if (kept_) all.push_back(&*kept_);
  return all;
}

double Activity::cost() const {
  double sum = kept_ ? 40 + 10 * kept_->cost() : 0;
  for (const Law& term : redrawn_) sum += term.cost();
  return sum;
}

double Activity::probability_of_zero() const {
  double product = 1;
  for (const Law* term : terms()) product *= term->probability_of_zero();
  return product;
}

template <class T>
Lst<T> Activity::redrawn_lst(T s) const {
  return lst_of_sum(redrawn_, s);
}

template <class T>
Cycle<T> Activity::cycle(T s, T clock) const {
  if (!takes_time()) return {};
  if (rule_ == Interruption::resume) {
    const Lst<T> time = redrawn_lst(clock);
    return {time.complement, {}, time.slope, time.complement_error};
  }
  const T total_rate = s + rate_;
  const Lst<T> attempt = redrawn_lst(total_rate);
  if (rule_ == Interruption::abandon) return abandoned_cycle(attempt, total_rate, clock);
  return kept_ ? kept_cycle(*kept_, attempt, total_rate, clock)
               : repeated_cycle(attempt, total_rate, clock);
}

template Lst<double> Activity::redrawn_lst(double) const;
template Lst<Complex> Activity::redrawn_lst(Complex) const;
template Cycle<double> Activity::cycle(double, double) const;
template Cycle<Complex> Activity::cycle(Complex, Complex) const;

CycleMoments Activity::two_moments() const {
  if (!takes_time()) return {};
  if (rule_ == Interruption::resume) return moments_of_sum(redrawn_);
  if (rule_ == Interruption::repeat) return repeated_moments(redrawn_, kept_, rate_);
  const Lst<double> attempt = redrawn_lst(rate_);
  return {lst_complement(attempt) / rate_, {}, 0 - attempt_drift(redrawn_, rate_, attempt)};
}

CycleMoments Activity::moments(Moments wanted) const {
  CycleMoments moments = two_moments();
  if (wanted == Moments::two || !takes_time() || !moments.work.is_finite()) return moments;
  switch (rule_) {
    case Interruption::resume: {
      Expansion sum;
      for (const Law& term : redrawn_) {
        const auto own = Expansion::of_moments(term.moment(1), term.moment(2), term.moment(3));
        sum = sum + own - sum * own;
      }
      moments.cube = sum.third();
      break;
    }
    case Interruption::abandon:
      moments.bend = 2 * attempt_of(redrawn_, rate_).length[2];
      break;
    case Interruption::repeat: {
      // The complement is the mean of xy / (1 + xy), for the work x and the clock y.
      const auto [work, square, cube] =
          repeated_work(attempt_of(redrawn_, rate_), kept_ ? &*kept_ : nullptr, rate_);
      moments.bend = 2 * work[2];
      moments.square_drift = 2 * square[1];
      moments.cube = 6 * cube[0];
    }
  }
  return moments;
}

Expansion Activity::complement_near(double point, Moments wanted) const {
  const Lst<double> lst = redrawn_lst(point);
  const Real curve = wanted == Moments::three ? attempt_of(redrawn_, point).success[2] : 0;
  return Expansion(lst_complement(lst), lst_slope(lst), 0 - curve);
}

double Activity::work_for(double time) const {
  if (rule_ == Interruption::resume) return time;
  const double sign = rule_ == Interruption::repeat ? 1 : -1;
  return sign * std::expm1(sign * rate_ * time) / rate_;
}

Real Activity::work_times_last_term() const {
  const Law& last = kept_ ? *kept_ : redrawn_.back();
  const auto others = std::span(redrawn_).first(redrawn_.size() - (kept_ ? 0 : 1));
  if (rule_ == Interruption::resume) {
    return last.moment(1) * moments_of_sum(others).work + last.moment(2);
  }
  const Real success = lst_value(lst_of_sum(others, rate_));
  if (rule_ == Interruption::abandon) {
    return (last.moment(1) - success * lst_slope(last.lst(rate_))) / rate_;
  }
  return (lst_slope(last.lst(-rate_)) / success - last.moment(1)) / rate_;
}

}  // namespace switchq::analytic::transform

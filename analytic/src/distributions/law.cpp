#include "distributions/law.hpp"

#include <algorithm>
#include <variant>

namespace switchq::analytic {

Law::Law(const Distribution& distribution, double factor, Work* work)
    : distribution_(distribution),
      parts_(parts_of(distribution)),
      factor_(factor),
      work_(work),
      panels_(parts_.size()) {}

template <class T>
Lst<T> Law::part_lst(std::size_t part, T s) const {
  const std::optional<Lst<T>> closed = parts_[part].family->closed_lst(s);
  return closed ? *closed : panels(part).lst(s);
}

template <class T>
Lst<T> Law::lst(T s) const {
  if (s == 0.0) return {1, 0, moment(1).value};
  const bool grows = is_real<T> && std::real(s) < 0;
  const Lst<T> endless{infinity, -infinity, infinity};
  const auto converges = [&](const Part& part) {
    return part.family->has_exponential_moment(-std::real(s) * factor_);
  };
  if (grows && !std::ranges::all_of(parts_, converges)) return endless;

  Lst<T> sum = parts_.size() == 1 ? part_lst(0, s * factor_) : Lst<T>{0};
  for (std::size_t i = 0; parts_.size() > 1 && i < parts_.size(); ++i) {
    add_part(sum, parts_[i].probability, part_lst(i, s * factor_));
  }
  if (grows && !std::isfinite(std::real(sum.value))) return endless;
  sum.slope *= factor_;
  const double from_rounded_argument = 2 * epsilon * magnitude(s * sum.slope);
  sum.value_error += from_rounded_argument;
  sum.complement_error += from_rounded_argument;
  return sum;
}

template Lst<double> Law::lst(double) const;
template Lst<Complex> Law::lst(Complex) const;

Real Law::moment(int order) const {
  Real sum = parts_.size() == 1 ? parts_.front().family->moment(order) : Real{};
  for (std::size_t i = 0; parts_.size() > 1 && i < parts_.size(); ++i) {
    sum = sum + parts_[i].probability * parts_[i].family->moment(order);
  }
  return factor_ == 1 ? sum : rounded(std::pow(factor_, order), order) * sum;
}

double Law::probability_of_zero() const {
  double sum = 0;
  for (const Part& part : parts_) sum += part.probability * part.family->probability_at(0);
  return sum;
}

bool Law::is_constant() const {
  return parts_.size() == 1 && std::holds_alternative<Deterministic>(parts_.front().distribution);
}

double Law::cost() const {
  if (parts_.size() == 1) return parts_.front().family->cost();
  // The share of a unit that is the arithmetic around a transform, which the parts share
  // (empirical, on hyperexponentials).
  constexpr double shared = 0.75;
  double sum = 1;
  for (const Part& part : parts_) sum += part.family->cost() - shared;
  return sum;
}

Panels& Law::panels(std::size_t part) const {
  if (!panels_[part])
    panels_[part] = std::make_shared<Panels>(parts_[part].family->measure(), work_);
  return *panels_[part];
}

}  // namespace switchq::analytic

#include "distributions/length_bias.hpp"

#include <algorithm>
#include <cmath>

namespace switchq::sim {
namespace {

double least_survival_in(std::size_t stratum) {
  return std::ldexp(0.5, -static_cast<int>(stratum));
}

/// Goes on until a stratum is too rare for a uniform variate to pick.
std::vector<double> tops_of_strata(const Law& law) {
  const double negligible = 0x1p-64 * law.moment(1);
  std::vector<double> tops;
  for (double p = 0.5; p >= least_survival; p = least_survival_in(tops.size())) {
    tops.push_back(law.inverse_survival(p));
    if (p < 0x1p-64 && p * tops.back() < negligible) break;
  }
  return tops;
}

std::vector<double> weights_of_strata(std::vector<double> tops) {
  for (std::size_t j = 0; j < tops.size(); ++j) tops[j] *= least_survival_in(j);
  return tops;
}

}  // namespace

LengthBiased::LengthBiased(SharedLaw law)
    : law_(std::move(law)), tops_(tops_of_strata(*law_)), stratum_(weights_of_strata(tops_)) {}

double LengthBiased::draw(const std::function<double()>& uniform) const {
  while (true) {
    const std::size_t j = stratum_.at(uniform());
    const double p = least_survival_in(j) * (1 + uniform());
    const double x = law_->inverse_survival(std::min(p, std::nextafter(1.0, 0.0)));
    if (uniform() * tops_[j] < x) return x;
  }
}

}  // namespace switchq::sim

#include "distributions/phase_survival.hpp"

#include <algorithm>
#include <cmath>

#include "sum_of.hpp"

namespace switchq::sim {
namespace {

/// 2^256 ticks are more than the ratio of any two times that a scenario may have.
constexpr std::size_t most_strides = 256;

std::vector<double> times(const std::vector<double>& row,
                          const std::vector<std::vector<double>>& matrix) {
  std::vector<double> product(row.size());
  for (std::size_t from = 0; from < row.size(); ++from) {
    for (std::size_t to = 0; to < row.size(); ++to) product[to] += row[from] * matrix[from][to];
  }
  return product;
}

}  // namespace

PhaseSurvival::PhaseSurvival(const PhaseType& distribution)
    : initial_(distribution.initial), jump_(distribution.generator) {
  const std::size_t phases = initial_.size();
  for (std::size_t i = 0; i < phases; ++i)
    ticks_per_time_ = std::max(ticks_per_time_, -jump_[i][i]);
  Matrix stride = jump_;
  for (std::size_t i = 0; i < phases; ++i) {
    for (double& rate : jump_[i]) rate /= ticks_per_time_;
    jump_[i][i] += 1;
    for (std::size_t to = 0; to < phases; ++to) stride[i][to] = to == i ? 1 : 0;
  }
  for (Row& row : stride) row = after_part_of_tick(row, 1);
  while (sum_of(times(initial_, stride)) > 0 && strides_.size() < most_strides) {
    strides_.push_back(stride);
    for (Row& row : stride) row = times(row, strides_.back());
  }
}

PhaseSurvival::Row PhaseSurvival::after_part_of_tick(Row shares, double part) const {
  Row result(shares.size());
  double chance = std::exp(-part);
  for (int jumps = 1; chance > 1e-18; chance *= part / jumps++) {
    for (std::size_t i = 0; i < result.size(); ++i) result[i] += chance * shares[i];
    shares = times(shares, jump_);
  }
  return result;
}

double PhaseSurvival::operator()(double x) const {
  double ticks = x * ticks_per_time_;
  Row shares = initial_;
  while (ticks >= 1) {
    const int power = std::ilogb(ticks);
    if (static_cast<std::size_t>(power) >= strides_.size()) return 0;
    shares = times(shares, strides_[power]);
    ticks -= std::ldexp(1, power);
  }
  return sum_of(after_part_of_tick(shares, ticks));
}

}  // namespace switchq::sim

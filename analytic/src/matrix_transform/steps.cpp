#include "matrix_transform/steps.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/room.hpp"

namespace switchq::analytic::matrix {
namespace {

/// With several phases every state may stay as it is, or they could go round for ever in step.
constexpr double aperiodic_margin = 1.0625;

template <class T>
void sort_and_join(std::vector<Entry<T>>& row) {
  std::ranges::stable_sort(row, {}, &Entry<T>::to);
  std::size_t kept = 0;
  for (const Entry<T>& entry : row) {
    if (kept > 0 && row[kept - 1].to == entry.to) {
      row[kept - 1].weight += entry.weight;
    } else {
      row[kept++] = entry;
    }
  }
  row.resize(kept);
}

template <class T>
T total_weight(const std::vector<Entry<T>>& row) {
  T sum{};
  for (const Entry<T>& entry : row) sum += entry.weight;
  return sum;
}

/// Squares a stochastic matrix until its rows agree to nine digits. One more squaring would square
/// what is left of their difference.
std::size_t steps_to_mix(std::vector<std::vector<double>> power) {
  constexpr std::size_t never = std::size_t{1} << 30;
  const auto agrees = [&](const std::vector<double>& row) {
    return std::ranges::equal(row, power[0],
                              [](double a, double b) { return std::abs(a - b) <= 1e-9 * b; });
  };
  std::size_t steps = 1;
  for (; steps < never && !std::ranges::all_of(power, agrees); steps *= 2) {
    std::vector square(power.size(), std::vector<double>(power.size()));
    for (std::size_t i = 0; i < power.size(); ++i) {
      for (std::size_t via = 0; via < power.size(); ++via) {
        for (std::size_t j = 0; j < power.size(); ++j)
          square[i][j] += power[i][via] * power[via][j];
      }
    }
    power = std::move(square);
  }
  return 2 * steps;
}

}  // namespace

template <class T>
Steps<T>::Steps(const StateSpace& space, Course<T> course)
    : space_(space), course_(std::move(course)), can_start_again_(!course_.endings.empty()) {
  course_.moves.resize(end());
  course_.breaks.resize(end());
  step_times_.resize(end());
  kinds_.resize(end());
  for (std::size_t state = first(); state < end(); ++state) {
    if (course_.served) kinds_[state] = space.content(state).classes[*course_.served].head;
    auto& moves = course_.moves[state];
    auto& breaks = course_.breaks[state];
    for (const Entry<T>& move : moves) {
      if (move.to == StateSpace::stopped) breaks.push_back(move);
    }
    // A move back to the same state changes nothing, and would only make the steps faster.
    std::erase_if(moves, [&](const Entry<T>& move) {
      return move.to == state || move.to == StateSpace::stopped;
    });
    sort_and_join(breaks);
    can_start_again_ = can_start_again_ || (!breaks.empty() && breaks.back().to >= first());
  }
  uniformise();
  find_settled_contents();
}

template <class T>
double Steps<T>::speed(std::size_t state) const {
  if (!course_.served) return 1;
  const std::size_t present = space_.content(state).classes[*course_.served].count;
  return speed_with(space_.scenario().classes[*course_.served], std::max<std::size_t>(present, 1));
}

template <class T>
void Steps<T>::uniformise() {
  std::vector<T> leaving(end());
  for (std::size_t state = first(); state < end(); ++state) {
    leaving[state] = total_weight(course_.moves[state]) + total_weight(course_.breaks[state]);
    rate_ = std::max(rate_, plain(leaving[state]) / speed(state));
  }
  if (space_.phases() > 1) rate_ *= aperiodic_margin;
  if (rate_ == 0) rate_ = 1;  // nothing ever happens, so any rate will do
  for (std::size_t state = first(); state < end(); ++state) {
    auto& row = course_.moves[state];
    const double time = step_times_[state] = 1 / (rate_ * speed(state));
    for (Entry<T>& move : row) move.weight = time * move.weight;
    if (const T stay = complement(time * leaving[state]); !is_zero(stay)) {
      row.push_back({state, stay});
    }
    sort_and_join(row);
  }
}

template <class T>
void Steps<T>::find_settled_contents() {
  const std::size_t phases = space_.phases();
  is_settled_.resize(end());
  std::vector<std::vector<double>> last_block;
  for (std::size_t base = first(); base < end(); base += phases) {
    bool is_closed = true;
    for (std::size_t state = base; state < base + phases; ++state) {
      is_closed = is_closed && plain(total_weight(breaks()[state])) == 0 &&
                  (step()[state].empty() || step()[state].back().to < base + phases);
    }
    if (!is_closed) continue;
    std::vector block(phases, std::vector<double>(phases));
    for (std::size_t phase = 0; phase < phases; ++phase) {
      is_settled_[base + phase] = true;
      for (const auto& [to, weight] : step()[base + phase]) block[phase][to - base] = plain(weight);
    }
    if (block == last_block) continue;
    mixing_steps_ = std::max(mixing_steps_, steps_to_mix(block));
    last_block = std::move(block);
  }
}

template class Steps<double>;
template class Steps<Wide>;
template class Steps<Series>;

}  // namespace switchq::analytic::matrix

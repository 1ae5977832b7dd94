#include "markov/elimination.hpp"

#include <algorithm>
#include <utility>

#include "common/assumptions.hpp"
#include "common/wide.hpp"

namespace switchq::analytic::markov {
namespace {

/// Keeps the factors within about 500 MB.
constexpr std::size_t entry_limit = 24'000'000;

}  // namespace

std::optional<Plan> plan_elimination(const Chain& chain, std::vector<int> order, double work_limit,
                                     const SolveOptions& options) {
  Plan plan{std::move(order), std::vector<int>(chain.size())};
  const int size = static_cast<int>(chain.size());
  for (int i = 0; i < size; ++i) plan.position[plan.order[i]] = i;

  std::vector<int>& earlier = plan.earlier.columns;
  std::vector<int>& later = plan.later.columns;
  std::vector<int> seen_in(size, -1);
  double work = 0;
  for (int row = 0; row < size; ++row) {
    const auto link = [&](int column) {
      if (seen_in[column] == row) return;
      seen_in[column] = row;
      (column < row ? earlier : later).push_back(column);
    };
    seen_in[row] = row;
    const int state = plan.order[row];
    for (int i = chain.row_starts[state]; i < chain.row_starts[state + 1]; ++i) {
      link(plan.position[chain.targets[i]]);
    }
    for (std::size_t next = plan.earlier.starts[row]; next < earlier.size(); ++next) {
      const int first = plan.later.starts[earlier[next]];
      const int end = plan.later.starts[earlier[next] + 1];
      for (int i = first; i < end; ++i) link(later[i]);
      work += 1 + end - first;
    }
    if (work > work_limit || earlier.size() + later.size() > entry_limit ||
        is_interrupted(options)) {
      return std::nullopt;
    }
    std::sort(earlier.begin() + plan.earlier.starts[row], earlier.end());
    plan.earlier.starts.push_back(static_cast<int>(earlier.size()));
    plan.later.starts.push_back(static_cast<int>(later.size()));
  }
  return plan;
}

template <typename Real>
Elimination<Real>::Elimination(const Chain& chain, const Plan& plan, double discount,
                               const SolveOptions& options)
    : plan_(plan),
      earlier_(plan.earlier.columns.size()),
      later_(plan.later.columns.size()),
      pivots_(chain.size()) {
  std::vector<Real> exits(chain.size());
  std::vector<Real> rates(chain.size());
  for (std::size_t row = 0; row < chain.size() && !is_interrupted(options); ++row) {
    const int state = plan.order[row];
    for (int i = chain.row_starts[state]; i < chain.row_starts[state + 1]; ++i) {
      rates[plan.position[chain.targets[i]]] = chain.rates[i];
    }
    Real exit = chain.exit_rates[state] + discount;
    for (int i = plan.earlier.starts[row]; i < plan.earlier.starts[row + 1]; ++i) {
      const int via = plan.earlier.columns[i];
      const Real time_there = earlier_[i] = std::exchange(rates[via], Real{}) / pivots_[via];
      exit += time_there * exits[via];
      for (int j = plan.later.starts[via]; j < plan.later.starts[via + 1]; ++j) {
        rates[plan.later.columns[j]] += time_there * later_[j];
      }
    }
    rates[row] = Real{};  // coming back to the same state is not leaving it
    pivots_[row] = exits[row] = exit;
    for (int i = plan.later.starts[row]; i < plan.later.starts[row + 1]; ++i) {
      pivots_[row] += later_[i] = std::exchange(rates[plan.later.columns[i]], Real{});
    }
  }
}

template <typename Real>
std::vector<Real> Elimination<Real>::occupation(const std::vector<Real>& source) const {
  const std::size_t size = pivots_.size();
  std::vector<Real> times(size);
  for (std::size_t row = 0; row < size; ++row) {
    times[row] = (times[row] + source[plan_.order[row]]) / pivots_[row];
    for (int i = plan_.later.starts[row]; i < plan_.later.starts[row + 1]; ++i) {
      times[plan_.later.columns[i]] += times[row] * later_[i];
    }
  }
  std::vector<Real> by_state(size);
  for (std::size_t row = size; row-- > 0;) {
    by_state[plan_.order[row]] = times[row];
    for (int i = plan_.earlier.starts[row]; i < plan_.earlier.starts[row + 1]; ++i) {
      times[plan_.earlier.columns[i]] += times[row] * earlier_[i];
    }
  }
  return by_state;
}

template class Elimination<double>;
template class Elimination<Wide>;

}  // namespace switchq::analytic::markov

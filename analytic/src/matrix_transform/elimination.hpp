// The mean numbers of visits in a transient chain, x = b (I − K)⁻¹, by state reduction without
// subtractions: Grassmann, Taksar and Heyman, Operations Research 33 (1985), 1107–1116.
//
// States are removed from the last to the first. A queue shrinks by one customer at a time, so each
// row reaches only a little way back, and the reduction keeps it so.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "matrix_transform/flow.hpp"
#include "matrix_transform/pass.hpp"

namespace switchq::analytic::matrix {

template <class T>
class Elimination {
 public:
  explicit Elimination(std::size_t size) : rows_(size), row_(size) {}

  /// The numbers that it holds.
  [[nodiscard]] std::size_t entries() const { return entries_; }

  /// Rows come from the last to the first. `values` are the row's entries from the column `first`
  /// on, and `leak` is its chance of leaving the chain.
  void add_row(std::size_t state, std::size_t first, std::span<const T> values, T leak,
               Pass& pass) {
    std::ranges::copy(values, row_.begin() + static_cast<std::ptrdiff_t>(first));
    std::size_t end = std::max(first + values.size(), state + 1);
    while (end > state + 1 && is_zero(row_[end - 1])) --end;
    first = std::min(first, state);
    std::size_t operations = values.size();
    for (std::size_t removed = end - 1; removed > state; --removed) {
      if (is_zero(row_[removed])) continue;
      const Row& via = rows_[removed];
      const T visits = row_[removed] = flushed(row_[removed] * via.visits_per_entry);
      for (std::size_t i = 0; i < via.back.size(); ++i) row_[via.first + i] += visits * via.back[i];
      leak += visits * via.leak;
      first = std::min(first, via.first);
      operations += lane_count + via.back.size();
    }
    pass.spend(cost_of<T> * static_cast<double>(operations) / lane_count);
    while (first < state && is_zero(row_[first])) ++first;

    const std::span<T> all(row_);
    const auto back = all.subspan(first, state - first);
    const auto ahead = all.subspan(state + 1, end - state - 1);
    T leaving = leak;
    for (const T& chance : back) leaving += chance;
    if (!(plain(leaving) > least_pivot)) {
      throw Refusal("the load is so heavy that a queue shrinks with a chance below 1e-280");
    }
    rows_[state] = {
        first, {back.begin(), back.end()}, {ahead.begin(), ahead.end()}, leak, inverse(leaving)};
    entries_ += end - first;
    std::ranges::fill(all.subspan(first, end - first), T{});
  }

  /// Turns the entries into the chain, b, into the visits, x.
  void solve(std::span<Lanes<T>> flow, Pass& pass) const {
    std::size_t operations = 0;
    for (std::size_t state = rows_.size(); state-- > 0;) {
      if (is_zero(flow[state])) continue;
      const Row& row = rows_[state];
      flow[state] = scaled(row.visits_per_entry, flow[state]);
      for (std::size_t i = 0; i < row.back.size(); ++i) {
        add_scaled(flow[row.first + i], row.back[i], flow[state]);
      }
      operations += row.back.size();
    }
    for (std::size_t state = 0; state < rows_.size(); ++state) {
      if (is_zero(flow[state])) continue;
      const std::vector<T>& ahead = rows_[state].ahead;
      for (std::size_t i = 0; i < ahead.size(); ++i) {
        add_scaled(flow[state + 1 + i], ahead[i], flow[state]);
      }
      operations += ahead.size();
    }
    pass.spend(cost_of<T> * static_cast<double>(operations));
  }

 private:
  /// Terms below 1e-300 are dropped, which is rounding against this.
  static constexpr double least_pivot = 1e-280;

  /// A state's row in the chain from which all later states are removed.
  struct Row {
    /// The chances of going to the earlier states, from `first` on.
    std::size_t first = 0;
    std::vector<T> back;
    /// For each later state, the mean visits to it before the chain is next in an earlier one.
    std::vector<T> ahead;
    T leak{};
    T visits_per_entry{};
  };

  std::vector<Row> rows_;
  /// The row being reduced; all zero between calls.
  std::vector<T> row_;
  std::size_t entries_ = 0;
};

}  // namespace switchq::analytic::matrix

// Row vectors over the states, and the sparse matrices that they are pushed through.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "matrix_transform/lanes.hpp"
#include "matrix_transform/numbers.hpp"

namespace switchq::analytic::matrix {

/// Probability, rate or time, by state. States beyond its end have none.
template <class T>
using Flow = std::vector<Lanes<T>>;

template <class T>
void add_flow(Flow<T>& sum, const Flow<T>& flow, double factor = 1) {
  sum.resize(std::max(sum.size(), flow.size()));
  for (std::size_t state = 0; state < flow.size(); ++state) {
    add_scaled(sum[state], factor, flow[state]);
  }
}

/// Takes the states from `first` on out of a flow, and returns them.
template <class T>
Flow<T> split_off(Flow<T>& flow, std::size_t first) {
  if (flow.size() <= first) return {};
  Flow<T> rest(flow.begin(), flow.begin() + static_cast<std::ptrdiff_t>(first));
  std::fill_n(flow.begin(), first, Lanes<T>{});
  flow.swap(rest);
  return rest;
}

template <class T>
struct Entry {
  std::size_t to = 0;
  T weight{};
};

/// A row for each state.
template <class T>
using Matrix = std::vector<std::vector<Entry<T>>>;

/// The product, over `size` states.
template <class T, class Weight>
Flow<T> pushed(const Flow<T>& flow, const Matrix<Weight>& matrix, std::size_t size) {
  Flow<T> product(size);
  for (std::size_t state = 0; state < std::min(flow.size(), matrix.size()); ++state) {
    if (is_zero(flow[state])) continue;
    for (const auto& [to, weight] : matrix[state]) add_scaled(product[to], weight, flow[state]);
  }
  return product;
}

/// The unit vectors of the states from `first` on, one in each lane, up to `end`.
template <class T>
Flow<T> unit_flow(std::size_t first, std::size_t end) {
  Flow<T> flow(end);
  for (std::size_t state = first; state < std::min(first + lane_count, end); ++state) {
    flow[state].set(state - first, 1);
  }
  return flow;
}

/// Sets the rows from `first` on to the lanes of a flow.
template <class T>
void store_rows(Matrix<T>& matrix, std::size_t first, const Flow<T>& flow) {
  for (std::size_t row = first; row < std::min(first + lane_count, matrix.size()); ++row) {
    for (std::size_t to = 0; to < flow.size(); ++to) {
      const T weight = flushed(flow[to][row - first]);
      if (!std::isfinite(plain(weight))) throw Overflow();
      if (!is_zero(weight)) matrix[row].push_back({to, weight});
    }
    matrix[row].shrink_to_fit();
  }
}

/// The rows from `first` to `end` of a linear map of flows.
template <class T, class Map>
Matrix<T> rows_of(std::size_t first, std::size_t end, const Map& map) {
  Matrix<T> matrix(end);
  for (std::size_t row = first; row < end; row += lane_count) {
    store_rows(matrix, row, map(unit_flow<T>(row, end)));
  }
  return matrix;
}

}  // namespace switchq::analytic::matrix

// The entries that several vectors have for one state.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <type_traits>

#include "matrix_transform/numbers.hpp"

namespace switchq::analytic::matrix {

/// So many vectors travel together, which shares the cost of finding their way.
inline constexpr std::size_t lane_count = 8;

template <class T>
struct Lanes {
  [[nodiscard]] T operator[](std::size_t lane) const { return entries[lane]; }
  void set(std::size_t lane, T entry) { entries[lane] = entry; }

  std::array<T, lane_count> entries{};
};

/// Each coefficient has lanes of its own, which lets the compiler use vector instructions.
template <>
struct Lanes<Series> {
  [[nodiscard]] Series operator[](std::size_t lane) const {
    return {value[lane], first[lane], second[lane]};
  }
  void set(std::size_t lane, const Series& entry) {
    value.set(lane, entry.value);
    first.set(lane, entry.first);
    second.set(lane, entry.second);
  }

  Lanes<double> value;
  Lanes<double> first;
  Lanes<double> second;
};

// `sum` += `factor` × `lanes`: the innermost loop. The longer forms are kept out of line, since
// copies of them would only slow the build.

[[gnu::always_inline]] inline void add_scaled(Lanes<double>& sum, double factor,
                                              const Lanes<double>& lanes) {
  const Lanes<double> terms = lanes;  // tells the compiler that the two do not overlap
#pragma GCC unroll 8
  for (std::size_t lane = 0; lane < lane_count; ++lane) sum.entries[lane] += factor * terms[lane];
}

[[gnu::noinline]] inline void add_scaled(Lanes<Wide>& sum, Wide factor, const Lanes<Wide>& lanes) {
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    if (!lanes[lane].is_zero()) sum.entries[lane] += factor * lanes[lane];
  }
}

[[gnu::noinline]] inline void add_scaled(Lanes<Series>& sum, const Series& factor,
                                         const Lanes<Series>& lanes) {
  // Most factors have only one coefficient.
  if (const double value = factor.value; value != 0) {
    add_scaled(sum.value, value, lanes.value);
    add_scaled(sum.first, value, lanes.first);
    add_scaled(sum.second, value, lanes.second);
  }
  if (const double first = factor.first; first != 0) {
    add_scaled(sum.first, first, lanes.value);
    add_scaled(sum.second, first, lanes.first);
  }
  if (factor.second != 0) add_scaled(sum.second, factor.second, lanes.value);
}

/// Or about to underflow.
inline bool is_zero(const Lanes<double>& lanes) {
  double size = 0;
#pragma GCC unroll 4
  for (std::size_t lane = 0; lane < lane_count; lane += 2) {
    size += std::abs(lanes[lane]) + std::abs(lanes[lane + 1]);
  }
  return flushed(size) == 0;
}

inline bool is_zero(const Lanes<Wide>& lanes) {
  return std::ranges::all_of(lanes.entries, &Wide::is_zero);
}

[[gnu::noinline]] inline bool is_zero(const Lanes<Series>& lanes) {
  return is_zero(lanes.value) && is_zero(lanes.first) && is_zero(lanes.second);
}

/// Without what is about to underflow.
template <class T>
[[gnu::noinline]] Lanes<T> scaled(const std::type_identity_t<T>& factor, Lanes<T> lanes) {
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    lanes.set(lane, flushed(factor * lanes[lane]));
  }
  return lanes;
}

}  // namespace switchq::analytic::matrix

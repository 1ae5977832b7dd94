#include "transform/times/cells.hpp"

#include <numbers>

namespace switchq::analytic::transform {
namespace {

constexpr std::size_t n = Cells::node_count;
using Weights = Cells::Weights;

/// |s| × width up to which the nodes interpolate exp(-sx) within 3e-17.
constexpr double widest_turn = 8;

/// Adds a point mass at `place` in [0, 1], by the barycentric form of Lagrange's polynomials.
void deposit(Weights& weights, double place, double weight) {
  const Weights& nodes = Cells::nodes();
  Weights shares;
  double total = 0;
  for (std::size_t i = 0; i < n; ++i) {
    if (std::abs(place - nodes[i]) < 1e-300) {
      weights[i] += weight;
      return;
    }
    const double sign = i % 2 == 0 ? 1 : -1;
    shares[i] = (i == 0 || i == n - 1 ? sign / 2 : sign) / (place - nodes[i]);
    total += shares[i];
  }
  const double scale = weight / total;
  for (std::size_t i = 0; i < n; ++i) weights[i] += scale * shares[i];
}

/// What a unit mass on each node of the lower half, and then of the upper half, deposits.
const std::array<Weights, 2 * n>& halves() {
  static const auto table = [] {
    std::array<Weights, 2 * n> shares{};
    for (std::size_t i = 0; i < 2 * n; ++i) {
      deposit(shares[i], (Cells::nodes()[i % n] + (i < n ? 0 : 1)) / 2, 1);
    }
    return shares;
  }();
  return table;
}

}  // namespace

const Weights& Cells::nodes() {
  static const Weights table = [] {
    Weights places;
    for (std::size_t i = 0; i < n; ++i) {
      places[i] = std::pow(std::sin(std::numbers::pi / 2 * double(i) / (n - 1)), 2);
    }
    return places;
  }();
  return table;
}

int Cells::level_for(double width) const {
  return std::ilogb(std::clamp(std::min(width, 2 * mass_->end()), 1e-300, 1e303));
}

const Weights& Cells::weights(int level, double index) {
  const auto known = weights_.find({level, index});
  if (known != weights_.end()) return known->second;
  const double left = std::ldexp(index, level);
  const double right = std::ldexp(index + 1, level);
  Weights sum{};
  if (mass_->is_crowded(left, right)) {
    for (const std::size_t half : {0, 1}) {
      const Weights& part = weights(level - 1, 2 * index + double(half));
      for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t j = 0; j < n; ++j) sum[j] += part[i] * halves()[half * n + i][j];
      }
    }
  } else {
    mass_->spread(left, right, [&](double time, double weight) {
      deposit(sum, (time - left) / (right - left), weight);
    });
  }
  return weights_.emplace(std::pair(level, index), sum).first->second;
}

const Cells::Cell* Cells::cell(int level, std::size_t number) {
  if (work_ != nullptr) work_->spend(4);
  std::vector<Cell>& row = rows_[level];
  while (row.size() <= number) {
    if (!row.empty() && row.back().tail == 0) return nullptr;
    const double start = mass_->next(row.empty() ? 0 : std::ldexp(row.back().index + 1, level));
    Cell cell{std::floor(std::ldexp(start, -level))};
    // Further out, neighbouring cells would have the same index.
    if (!(cell.index < 0x1p52)) return nullptr;
    cell.weights = weights(level, cell.index);
    for (std::size_t i = 0; i < n; ++i) {
      cell.mass += cell.weights[i];
      cell.bulk += std::abs(cell.weights[i]) * nodes()[i];
    }
    cell.tail = mass_->tail(std::ldexp(cell.index + 1, level));
    row.push_back(cell);
  }
  return &row[number];
}

template <class T>
Lst<T> Cells::lst(T s) {
  // A growing exponential magnifies the rounding of the weights, so it gets narrower cells.
  const int level = level_for((std::real(s) < 0 ? 1 : widest_turn) / magnitude(s));
  const double width = std::ldexp(1, level);
  std::array<T, n> lost;
  std::array<T, n> moment;
  for (std::size_t i = 0; i < n; ++i) {
    const Decay<T> part = decay(s * width * nodes()[i]);
    lost[i] = part.complement;
    moment[i] = nodes()[i] * part.value;
  }
  const double most_lost = std::max(magnitude(s) * width, magnitude(lost.back()));

  Lst<T> sum{0};
  double tail = 1;
  double reached = mass_->next(0);
  // Bounds the transform of the tail.
  double rest = std::exp(-std::real(s) * reached);
  // The transform at the far end of the last cell, from which the next one often starts.
  const Decay<T> across = decay(s * width);
  Decay<T> end{1, 0};
  double next_index = 0;
  for (std::size_t count = 0; count < most_cells; ++count) {
    const Cell* part = cell(level, count);
    if (part == nullptr) break;
    T inner_lost{};
    T inner_moment{};
    for (std::size_t i = 0; i < n; ++i) {
      inner_lost += part->weights[i] * lost[i];
      inner_moment += part->weights[i] * moment[i];
    }
    const bool follows = part->index == next_index && count % 8 != 7;
    const Decay<T> start = follows ? end : decay(s * (width * part->index));
    end = {start.value * across.value, start.complement + start.value * across.complement};
    next_index = part->index + 1;
    const T inner = part->mass - inner_lost;
    const double size = magnitude(start.value);
    sum.value += start.value * inner;
    sum.complement += start.complement * part->mass + start.value * inner_lost;
    sum.slope += start.value * (width * (part->index * inner + inner_moment));
    sum.value_error += relative_error() * size * (part->mass + part->bulk * most_lost);
    sum.complement_error += relative_error() * (magnitude(start.complement) * part->mass +
                                                size * part->bulk * most_lost);
    tail = part->tail;
    reached = width * next_index;
    rest = tail == 0 ? 0 : tail * magnitude(end.value);
    if (rest <= epsilon && std::real(s) >= 0 &&
        rest <= epsilon * std::min(magnitude(sum.value), magnitude(sum.complement + tail))) {
      break;
    }
  }
  if (std::real(s) < 0 && tail == 0) {
    // The tail was cut where it underflows, which a growing exponential can outweigh.
    const double cut = mass_->falling_density(mass_->end());
    rest = cut < 1e-250 ? std::exp(std::log(cut * mass_->end()) - std::real(s) * mass_->end()) : 0;
  } else if (rest > epsilon) {
    // Near the imaginary axis the tail is not damped, but it oscillates.
    rest *= std::min(1.0, 2 * mass_->falling_density(reached) / (magnitude(s) * tail));
  }
  sum.complement += tail;
  sum.value_error += rest;
  sum.complement_error += rest + relative_error() * tail;
  return sum;
}

template Lst<double> Cells::lst(double);
template Lst<Complex> Cells::lst(Complex);

}  // namespace switchq::analytic::transform

#include "measure/joint_recorder.hpp"

#include <algorithm>

#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// 128 kB of times, which stay in the second-level cache.
constexpr double most_cells = 1 << 14;

double power(double base, std::int64_t exponent) {
  double result = 1;
  for (; exponent > 0; exponent /= 2, base *= base) result *= exponent % 2 == 1 ? base : 1;
  return result;
}

}  // namespace

double joint_power(std::span<const double> z, std::span<const std::int64_t> numbers) {
  double product = 1;
  for (std::size_t k = 0; k < numbers.size(); ++k) product *= power(z[k], numbers[k]);
  return product;
}

Interval range_of_pgf(std::span<const double> z) {
  return {std::ranges::min(z) < 0 ? -1.0 : 0.0, 1};
}

bool is_state(std::span<const double> state, std::span<const std::int64_t> numbers) {
  return std::ranges::equal(
      state, numbers, [](double asked, std::int64_t n) { return asked == static_cast<double>(n); });
}

JointSlots::JointSlots(Slots& slots, const Scenario& scenario, const Request& request)
    : states(
          points(request.has(Metric::joint_pmf) ? scenario.measure.joint_numbers : std::nullopt)),
      pgf_points(
          points(request.has(Metric::joint_pgf) ? scenario.measure.pgf_points : std::nullopt)),
      time_in_state(slots.take(states.size())),
      pgf(slots.take(pgf_points.size())),
      axes(scenario.classes.size()) {
  if (states.empty()) return;
  std::vector<Axis> grid;
  double size = 1;
  for (std::size_t k = 0; k < axes.size(); ++k) {
    double largest = 0;
    for (const auto& state : states) largest = std::max(largest, state[k]);
    if (size * (largest + 2) > most_cells) return;
    grid.push_back({static_cast<std::int64_t>(size), static_cast<std::int64_t>(largest)});
    size *= largest + 2;
  }
  axes = grid;
  cells = static_cast<std::size_t>(size);
}

JointRecorder::JointRecorder(const JointSlots& slots, Tally& tally)
    : slots_(slots),
      tally_(tally),
      axes_(slots.axes.data()),
      time_in_cell_(slots.cells),
      present_(slots.axes.size()) {
  if (!slots.states.empty()) mode_ = slots.cells > 1 ? Mode::grid : Mode::point_by_point;
  if (!slots.pgf_points.empty()) mode_ = Mode::point_by_point;
}

void JointRecorder::flush(double now) {
  changed(0, 0, present_[0], now);
  if (slots_.cells == 1) return;
  for (std::size_t i = 0; i < slots_.states.size(); ++i) {
    std::int64_t cell = 0;
    for (std::size_t k = 0; k < present_.size(); ++k) {
      cell += slots_.axes[k].stride * static_cast<std::int64_t>(slots_.states[i][k]);
    }
    tally_[slots_.time_in_state + i] = time_in_cell_[cell];
  }
}

void JointRecorder::add_point_by_point(double duration) {
  for (std::size_t i = 0; i < slots_.pgf_points.size(); ++i) {
    tally_[slots_.pgf + i] += duration * joint_power(slots_.pgf_points[i], present_);
  }
  if (slots_.cells > 1) return;
  for (std::size_t i = 0; i < slots_.states.size(); ++i) {
    if (is_state(slots_.states[i], present_)) tally_[slots_.time_in_state + i] += duration;
  }
}

}  // namespace switchq::sim

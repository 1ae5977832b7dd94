// Time averages of functions of all the classes' numbers together.
#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <switchq/scenario.hpp>

#include "measure/request.hpp"
#include "measure/tally.hpp"

namespace switchq::sim {

/// The product of z_k to the power of n_k, whose mean is the joint generating function.
double joint_power(std::span<const double> z, std::span<const std::int64_t> numbers);

/// A generating function is negative only at a negative point.
Interval range_of_pgf(std::span<const double> z);

/// Whether the numbers present are those of a point of `joint_numbers`.
bool is_state(std::span<const double> state, std::span<const std::int64_t> numbers);

struct JointSlots {
  JointSlots(Slots& slots, const Scenario& scenario, const Request& request);

  std::vector<std::vector<double>> states;
  std::vector<std::vector<double>> pgf_points;
  Slot time_in_state;
  Slot pgf;

  /// The states lie in a grid that has a last cell, for all larger numbers, along each class.
  struct Axis {
    std::int64_t stride = 0;
    std::int64_t largest_number = 0;
  };
  std::vector<Axis> axes;
  /// 1 if there are no states, or if their grid would be too large.
  std::size_t cells = 1;
};

class JointRecorder {
 public:
  JointRecorder(const JointSlots& slots, Tally& tally);

  /// The number of class k has changed by `step`, 1, 0 or −1, to `present`.
  void changed(std::size_t k, std::int64_t step, std::int64_t present, double now) {
    if (mode_ == Mode::off) return;
    if (mode_ == Mode::point_by_point) [[unlikely]] {
      add_point_by_point(now - since_);
      present_[k] = present;
    }
    time_in_cell_[cell_] += now - std::exchange(since_, now);
    const std::int64_t smaller = step > 0 ? present - 1 : present;
    cell_ +=
        step * (axes_[k].stride & -static_cast<std::int64_t>(smaller <= axes_[k].largest_number));
  }

  void reset_clock(double old_time) {
    changed(0, 0, present_[0], old_time);
    since_ = 0;
  }

  /// Brings the tally up to date.
  void flush(double now);

 private:
  enum class Mode { off, grid, point_by_point };

  [[gnu::cold]] void add_point_by_point(double duration);

  const JointSlots& slots_;
  Tally& tally_;
  Mode mode_ = Mode::off;
  const JointSlots::Axis* axes_;
  std::vector<double> time_in_cell_;
  /// Kept up only point by point.
  std::vector<std::int64_t> present_;
  std::int64_t cell_ = 0;
  double since_ = 0;
};

}  // namespace switchq::sim

// What can happen while a switch or a service is under way, as a chain in discrete steps. This is
// uniformisation: steps come as a Poisson process in the work done, fast enough for every state.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "matrix_transform/flow.hpp"
#include "matrix_transform/state_space.hpp"

namespace switchq::analytic::matrix {

template <class T>
struct Course {
  /// The states in which it can be under way.
  std::size_t first = 0;
  std::size_t end = 0;
  /// The class, for a service: its speed and the volume of its first customer then matter.
  std::optional<std::size_t> served;
  /// Rates of the changes that let the time run on. None may lead to an earlier content.
  Matrix<T> moves;
  /// Rates of those that cut it short. It starts again if they lead to one of its states.
  Matrix<T> breaks;
  /// The same for the end of the time, as probabilities. With no rows it then never starts again.
  Matrix<T> endings;
};

template <class T>
class Steps {
 public:
  /// The space must outlive the object.
  Steps(const StateSpace& space, Course<T> course);

  [[nodiscard]] const StateSpace& space() const { return space_; }
  [[nodiscard]] std::size_t first() const { return course_.first; }
  [[nodiscard]] std::size_t end() const { return course_.end; }
  /// Steps per unit of work: q.
  [[nodiscard]] double rate() const { return rate_; }
  [[nodiscard]] double time_per_step(std::size_t state) const { return step_times_[state]; }
  /// Which of the class's volumes is being served; 0 in a switch.
  [[nodiscard]] std::size_t kind(std::size_t state) const { return kinds_[state]; }

  /// The probabilities of one step, staying included. All rows are in ascending order.
  [[nodiscard]] const Matrix<T>& step() const { return course_.moves; }
  [[nodiscard]] const Matrix<T>& breaks() const { return course_.breaks; }
  [[nodiscard]] const Matrix<T>& endings() const { return course_.endings; }
  [[nodiscard]] bool can_start_again() const { return can_start_again_; }

  /// Whether nothing but the phase can change any more, at s = 0 for a series.
  [[nodiscard]] bool is_settled(std::size_t state) const { return is_settled_[state]; }
  /// The steps after which the phase of a settled content is stationary, to within rounding.
  [[nodiscard]] std::size_t mixing_steps() const { return mixing_steps_; }

 private:
  [[nodiscard]] double speed(std::size_t state) const;
  void uniformise();
  void find_settled_contents();

  const StateSpace& space_;
  Course<T> course_;
  double rate_ = 0;
  bool can_start_again_ = false;
  std::vector<double> step_times_;
  std::vector<std::size_t> kinds_;
  std::vector<bool> is_settled_;
  std::size_t mixing_steps_ = 0;
};

}  // namespace switchq::analytic::matrix

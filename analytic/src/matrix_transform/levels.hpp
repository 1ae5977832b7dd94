// The recursion over the priority levels, with operators on flows in place of transforms. It is
// ours, and is derived in docs/finite-buffers.md, whose symbols the comments use.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "matrix_transform/activity.hpp"
#include "matrix_transform/pass.hpp"
#include "matrix_transform/state_space.hpp"

namespace switchq::analytic::matrix {

/// Customers who call for the server.
template <class T>
struct Calls {
  /// The server must first switch to the highest class present.
  Flow<T> unfaced;
  /// It faces that class already.
  Flow<T> faced;
};

/// All that the server does for one class, given the calls that reach it.
template <class T>
struct ClassOccupation {
  Occupation<T> switching;
  Occupation<T> serving;
  /// The calls of higher classes that either of those gives rise to.
  Flow<T> higher_calls;
};

template <class T>
class Levels {
 public:
  /// For the transform at `clock` = s. The space and the pass must outlive the object.
  Levels(const StateSpace& space, T clock, Pass& pass);

  /// Serves the classes above k until they are empty: P.
  [[nodiscard]] Calls<T> cleared_above(std::size_t k, Calls<T> calls) const;

  /// For calls with nobody above class k. The lane `unbegun_lane`, if any, leaves out what happens
  /// while a service of class k is begun but interrupted.
  [[nodiscard]] ClassOccupation<T> occupation(std::size_t k, Calls<T> calls,
                                              std::optional<std::size_t> unbegun_lane) const;

 private:
  struct Level {
    /// The class's own rule, and `resume` for one that nobody can interrupt.
    ServiceRule rule = ServiceRule::resume;
    Matrix<double> interruptions;
    Matrix<double> departures;
    /// A complete switch: N. Empty if it takes no time, or never happens.
    std::optional<Activity<T>> switching;
    /// From the start of a service to the emptying of the class: (I − H)⁻¹.
    std::optional<Activity<T>> serving;
    /// Under `none`, one service. Under `repeat_identical`, the steps of its attempts. `serving`
    /// then takes no time itself, and has H as its endings.
    std::optional<Activity<T>> protected_service;
    std::shared_ptr<const Steps<T>> kept_steps;
  };

  void add_level(std::size_t k);
  void add_switching(std::size_t k, const Matrix<T>& interruptions);
  void add_serving(std::size_t k, const Matrix<T>& interruptions);
  [[nodiscard]] Matrix<T> protected_services(std::size_t k);
  [[nodiscard]] Matrix<T> kept_services(std::size_t k, Course<T> attempt);

  /// The arrivals of the classes from `highest` on, and the clock, in the states `first` to `end`.
  [[nodiscard]] Course<T> course(std::size_t highest, std::size_t first, std::size_t end) const;
  [[nodiscard]] Duration service_duration(std::size_t k) const;
  /// Calls `visit` with the probability and the attempts of each time under `repeat_identical`.
  template <class Visit>
  void for_each_kept_time(std::size_t k, const Visit& visit) const;

  /// Serves class k until it is empty: F_k. Nobody above it may be present.
  void clear_class(std::size_t k, Calls<T>& calls) const;
  [[nodiscard]] Flow<T> switched(std::size_t k, Flow<T> flow) const;
  /// The calls of higher classes when services of class k are interrupted, given their time.
  [[nodiscard]] Flow<T> interrupting_calls(std::size_t k, const Flow<T>& time) const;
  /// P, as class k sees it.
  [[nodiscard]] Flow<T> after(std::size_t k, Flow<T> higher_calls) const;

  const StateSpace& space_;
  T clock_;
  Pass& pass_;
  std::vector<Level> levels_;
};

}  // namespace switchq::analytic::matrix

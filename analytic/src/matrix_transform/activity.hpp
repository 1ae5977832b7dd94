// A switch, or the services of one class, attempted again and again until the flow leaves it.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "matrix_transform/elimination.hpp"
#include "matrix_transform/pass.hpp"
#include "matrix_transform/stages.hpp"
#include "matrix_transform/steps.hpp"
#include "matrix_transform/sweep.hpp"

namespace switchq::analytic::matrix {

template <class T>
struct Occupation {
  /// The mean time that the activity is under way in each state, interruptions apart.
  Flow<T> time;
  /// The mean number of times that it is completed there.
  Flow<T> completions;
};

/// An attempt can lead back to an earlier state only within its slice. So each slice has a small
/// linear system, and flows pass from one slice to the next without any matrix being formed.
template <class T>
class Activity {
 public:
  /// The pass must outlive the object.
  Activity(std::shared_ptr<const Steps<T>> steps, const Duration& duration, Pass& pass);

  /// Where a flow of starts ends up. What lies in states that are not the activity's stays there.
  [[nodiscard]] Flow<T> run(Flow<T> flow, Occupation<T>* occupation = nullptr) const;

 private:
  struct Slice {
    std::size_t first = 0;
    std::size_t end = 0;
    /// Of the chain of starts within the slice.
    Elimination<T> starts;
  };

  [[nodiscard]] Slice eliminated(std::size_t first, std::size_t end, std::size_t earlier_entries,
                                 Sweep<T>& sweep) const;

  std::shared_ptr<const Steps<T>> steps_;
  Pass& pass_;
  std::vector<StageWeights> weights_;
  /// Empty if it never starts again.
  std::vector<Slice> slices_;
};

}  // namespace switchq::analytic::matrix

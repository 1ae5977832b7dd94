// Everything that a bounded room can hold, in the order that the recursion needs.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

#include "matrix_transform/admission.hpp"
#include "matrix_transform/flow.hpp"

namespace switchq::analytic::matrix {

/// One class within a content. Contents are named by their index.
struct ClassContent {
  std::size_t count = 0;
  /// Which of `Admission::volumes` the first customer has.
  std::size_t head = 0;
  /// The content once that customer has left.
  std::size_t after_departure = 0;
  /// The contents that an arrival can make, with their probabilities.
  std::vector<Entry<double>> admissions;
  /// Over all the volumes that an arrival can have.
  AdmissionChance chance;
};

/// The customers present: the sequence of volumes in each class's queue.
struct Content {
  std::vector<ClassContent> classes;
  double held_volume = 0;
  /// The highest class present, or the number of classes.
  std::size_t top = 0;
  /// A slice is a run of contents that differ only in the queue of their `top` class.
  bool starts_slice = false;
};

/// First the empty system, then by `top` from the lowest class to the highest, then by slice, then
/// by the length of the top queue. So an arrival always leads to a later content, and the contents
/// with nobody above a class come before all others. Empty if there are more than `most`.
std::optional<std::vector<Content>> list_contents(const Scenario& scenario,
                                                  const Admission& admission, std::size_t most);

struct ContentCount {
  double contents = 0;
  /// False if counting was stopped, and there are more.
  bool is_complete = true;
};

/// Without listing them, for an exact rule. It may count too many under thresholds.
ContentCount count_contents(const Scenario& scenario, const Admission& admission);

}  // namespace switchq::analytic::matrix

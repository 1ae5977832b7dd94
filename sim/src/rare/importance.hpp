// The importance functions: measures of congestion along which a run is split.
// They are ours; docs/rare-events.md says which overflow each is for.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::sim {

/// A sum over the customers present, or the age of a service or switch. No single function
/// foretells every kind of overflow, and one that is of no use costs time but adds no bias. Its
/// value, the reading, is scaled so that a customer adds about 1 or more in any units.
struct ImportanceFunction {
  /// By class: what a customer adds, each unit of its volume, and each unit of its time so far.
  std::vector<double> per_customer;
  std::vector<double> per_volume;
  std::vector<double> per_time;
  /// By class, or empty: what each unit of work done on its longest service adds.
  std::vector<double> per_work_done;
  /// If any, the reading is instead the greatest age in these classes × `per_age`.
  std::vector<std::size_t> aged_classes;
  double per_age = 0;

  bool operator==(const ImportanceFunction&) const = default;
};

/// A limit of the system, as a reading of one of the functions.
struct Limit {
  std::size_t function = 0;
  double reading = 0;
};

struct Importance {
  std::vector<ImportanceFunction> functions;
  /// By class, for the wanted classes: the limits at which it is refused or pushed out.
  std::vector<std::vector<Limit>> limits;
  /// The classes from this one on have no effect on the wanted ones.
  std::size_t relevant_classes = 0;
};

/// Whether a time that has lasted long can be expected to last longer than a new one.
bool may_drag_on(const Distribution& time);
bool has_switch_that_may_drag_on(const CustomerClass& of);

/// For estimating the losses of the classes in `wanted`, which is in ascending order.
Importance choose_importance(const Scenario& scenario, const std::vector<std::size_t>& wanted);

}  // namespace switchq::sim

// A product form by the most accurate sums that the limit of work allows.
#pragma once

#include <switchq/solve.hpp>

#include "common/wide.hpp"

namespace switchq::analytic::product_form {

struct Summed {
  /// No rows and a note if the sums cannot be done.
  Solution solution;
  /// The weight of all states, where the empty one has 1, and its relative error. It is 0 if that
  /// is out of reach.
  Wide total;
  double total_error = 0;
};

/// Whether the states form one line whose weights end in a geometric series.
bool is_birth_and_death(const Scenario& scenario);

/// For a stable system.
Summed summed(const Scenario& scenario, const SolveOptions& options);

}  // namespace switchq::analytic::product_form

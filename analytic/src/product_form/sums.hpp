// The stationary sums of a product form.
//
// A state with n_k customers of class k, N in all, has the weight
//
//   crowding(N) × Π_k (Π_{j ≤ n_k} λ_k(j − 1) / (j speed_k(j))) × (A_1^{*n_1} * A_2^{*n_2} *
//   ...)(V),
//
// where crowding(N) is the product, over j ≤ N, of j ÷ the servers at work with j customers
// present.
#pragma once

#include <cstddef>

#include "common/stationary.hpp"
#include "product_form/volume_space.hpp"

namespace switchq::analytic::product_form {

/// With `present` customers in the system.
inline double servers_at_work(const Scenario& scenario, std::size_t present) {
  return static_cast<double>(std::min(present, static_cast<std::size_t>(scenario.servers)));
}

/// Whether a state's weight depends on the total number present, beyond the classes' own numbers.
bool total_matters(const Scenario& scenario);

/// Leaves out the states with more than `horizon` customers, and says in `neglected` what they may
/// weigh. Joint metrics are summed only if wanted.
StationarySums sum_states(const Scenario& scenario, VolumeSpace& space, std::size_t horizon,
                          const SolveOptions& options, Budget& budget);

/// For one class without a volume limit, however long its queue may be.
StationarySums sum_birth_and_death(const Scenario& scenario);

}  // namespace switchq::analytic::product_form

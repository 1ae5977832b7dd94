// The stationary sums of a product form.
//
// A state with n_k customers of class k, N in all, has the weight
//
//   crowding(N) × Π_k Π_{j ≤ n_k} λ_k(j − 1) / (j speed_k(j)) × (A_1^{*n_1} * A_2^{*n_2} * …)(V)
//
// where crowding(N) is the product, over j ≤ N, of j ÷ the servers at work with j present. For one
// class these are Tikhonenko's three forms. docs/product-forms.md gives the general one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "common/stationary.hpp"
#include "product_form/volume_space.hpp"

namespace switchq::analytic::product_form {

/// Customers present, where a sum costs in proportion to their number.
inline constexpr double linear_limit = 1e6;

/// The distribution of a wait is cut where the rest is below this, and given up on if that leaves
/// more than `most_phases`. Those take 32 MB in each list.
inline constexpr double negligible_phases = 1e-22;
inline constexpr double most_phases = 4e6;

struct Sums : StationarySums {
  Sums(const Scenario& scenario, const SolveOptions& options);

  /// If only one class enters: its admissions per unit time, by the number present. Empty if they
  /// are not needed, or too many.
  std::vector<Wide> admitted_by_number;
  /// The volume law is summed only for `number_volume_cdf`, and only at the limit itself.
  void set_total_numbers(const std::vector<Wide>& weights);
  bool wants_total_numbers = false;
};

/// With `present` customers in the system.
inline double servers_at_work(const Scenario& scenario, std::size_t present) {
  return static_cast<double>(std::min(present, static_cast<std::size_t>(scenario.servers)));
}

/// Whether the limits admit no more customers than there are servers.
bool has_servers_for_all(const Scenario& scenario);

/// Whether a service can fail to begin at once.
bool customers_wait(const Scenario& scenario);

/// From the arrivals, once they are summed.
void set_offered_volume(ClassSums& sums, double mean_volume);

Losses losses_for(const Scenario& scenario, const SolveOptions& options);

std::vector<std::size_t> classes_that_enter(const Scenario& scenario);

/// Leaves out the states with more than `horizon` customers, and says in `neglected` what they may
/// weigh. Joint metrics are summed only if wanted.
Sums sum_states(const Scenario& scenario, VolumeSpace& space, std::size_t horizon,
                const SolveOptions& options, Budget& budget);

/// For one class without a volume limit, however long its queue may be.
Sums sum_birth_and_death(const Scenario& scenario, const SolveOptions& options);

}  // namespace switchq::analytic::product_form

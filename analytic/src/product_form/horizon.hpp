// How many customers a sum over the states has to reach.
#pragma once

#include <cstddef>
#include <functional>

#include "product_form/budget.hpp"
#include "product_form/sums.hpp"

namespace switchq::analytic::product_form {

/// States that weigh less than this in all may be left out: it is near the least double.
inline constexpr double absolute_neglect = 1e-290;

/// The load per server of the classes whose own rooms are large, with no limits and long queues.
double crowd_load(const Scenario& scenario);

/// About the largest number present that matters, erring on the low side.
double least_horizon(const Scenario& scenario);

/// Where to start looking for the horizon.
std::size_t first_horizon(const Scenario& scenario);

/// Raises `horizon` until the states beyond it are negligible, beside the smallest loss too. Lets
/// `OutOfWork` through only if no sum came near that.
Sums sum_far_enough(const Scenario& scenario, std::size_t& horizon, const Budget& budget,
                    const std::function<Sums(std::size_t)>& sum_up_to);

}  // namespace switchq::analytic::product_form

// How far a model's queue is from that of the replay.
#pragma once

#include <string>
#include <vector>

#include <switchq/fit.hpp>

#include "output/table.hpp"

namespace switchq::fitting {

/// Simulates the rows that a fit is judged by.
std::vector<Estimate> judged_rows(Scenario scenario, std::uint64_t arrivals,
                                  SimulateOptions options);

/// Null if there is no such row, or it has no value.
const Estimate* row_of(const std::vector<Estimate>& rows, const Quantity& quantity);

/// The weighted root mean square of the logarithms of model ÷ replay.
double distance(const std::vector<Estimate>& model, const FitRun& replay);

/// Sets `is_poor` and `summary`.
void conclude(Fit& fit, const std::string& model_name);

/// Replay, model and Poisson side by side.
validation::Table comparison_table(const Fit& fit);

}  // namespace switchq::fitting

// How many steps of a switch or service to follow, and the weight of each. Stage j is the part of
// the time after j steps. The last stage stands for all the rest.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/distribution.hpp>

#include "matrix_transform/pass.hpp"
#include "matrix_transform/steps.hpp"

namespace switchq::analytic::matrix {

/// The work in a switch or service: `time`, plus a shift for each kind of customer.
struct Duration {
  Distribution time;
  std::vector<double> shifts = {0};
};

struct StageWeights {
  /// For each stage, the chance that the time ends in it, and the mean number of steps that end it.
  std::vector<double> ends;
  std::vector<double> lasts;
  /// E X(X − 1)/2, where X is the number of steps after the last stage begins.
  double excess_pairs = 0;
};

/// By kind, and all of one length. Throws `Refusal` if the pass cannot afford so many stages.
template <class T>
std::vector<StageWeights> stage_weights(const Steps<T>& steps, const Duration& duration,
                                        Pass& pass);

}  // namespace switchq::analytic::matrix

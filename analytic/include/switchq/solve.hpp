// Analytic values with error estimates. docs/methods.md gives the methods.
#pragma once

#include <atomic>
#include <string>
#include <vector>

#include <switchq/results.hpp>
#include <switchq/scenario.hpp>

namespace switchq {

struct SolveOptions {
  /// `automatic` takes the best exact method, and fills gaps from other exact ones.
  Method method = Method::automatic;
  /// Compute only these, however long they take. Empty for all that are quick enough.
  std::vector<Metric> metrics;
  /// Set it, from a signal handler for example, to end with the rows finished so far.
  const std::atomic<bool>* interrupt = nullptr;
};

struct Solution {
  /// In the order of their quantities. Empty if no method applies; `notes` then says why.
  std::vector<Computed> rows;
  /// What a reader should know about the solution as a whole.
  std::vector<std::string> notes;
};

Solution solve(const Scenario& scenario, const SolveOptions& options = {});

struct Applicability {
  Method method = Method::automatic;
  bool applies = false;
  /// The assumption that fails or, if the method applies, what it takes the system to be.
  std::string reason;
};

/// Every method, in the order in which `automatic` prefers them.
std::vector<Applicability> applicable_methods(const Scenario& scenario);

/// For each class; `unknown` where no exact criterion applies.
std::vector<Stability> stability(const Scenario& scenario);

/// For each class, the customers that arrive per unit time in the long run, counting all of a
/// batch. A rate that follows the queue is taken at the empty system. NaN for the replay of a log.
std::vector<double> mean_arrival_rates(const Scenario& scenario);

}  // namespace switchq

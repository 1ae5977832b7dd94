// A hidden Markov chain of phases behind counts that are Poisson in each phase.
//
// It is fitted by the Baum-Welch algorithm, with each step scaled against underflow. See L. R.
// Rabiner, "A tutorial on hidden Markov models and selected applications in speech recognition",
// Proceedings of the IEEE 77(2), 257-286, 1989.
#pragma once

#include <cstddef>
#include <vector>

#include <switchq/arrivals.hpp>

namespace switchq::fitting {

/// For each class, its count in each window.
using Counts = std::vector<std::vector<double>>;

struct HiddenChain {
  /// The chances of going from each phase to each, from one window to the next. All are positive.
  PhaseMatrix moves;
  /// For each phase, each class's mean count.
  std::vector<std::vector<double>> means;
};

/// A local maximum of the likelihood. It needs many more windows than phases.
HiddenChain fit_hidden_chain(const Counts& counts, std::size_t phases);

/// The long-run share of the windows in each phase.
std::vector<double> phase_shares(PhaseMatrix moves);

}  // namespace switchq::fitting

// How long a Markov chain stays in each of its phases.
//
// Grassmann, Taksar and Heyman, "Regenerative analysis and steady state distributions for Markov
// chains", Operations Research 33(5), 1985.
#pragma once

#include <vector>

namespace switchq::sim {

using Rates = std::vector<std::vector<double>>;

/// Solves x (−T) = α for a chain that ends, by elimination without subtraction. A general solver
/// would lose the digits of a seldom phase.
class TimesInPhases {
 public:
  /// What a row lacks of adding up to 0 is its rate of ending.
  explicit TimesInPhases(const Rates& generator);
  /// The diagonal of `moves` is not read.
  TimesInPhases(Rates moves, std::vector<double> ending);

  /// The mean time in each phase, from a start with these probabilities.
  [[nodiscard]] std::vector<double> from(std::vector<double> start) const;

 private:
  /// Row and column n hold the rates of the chain as it is seen in phases 0 to n only.
  Rates moves_;
  /// The rate of leaving phase n in that chain.
  std::vector<double> leaving_;
};

/// The stationary distribution of an irreducible chain. The diagonal is not read.
std::vector<double> stationary_phases(const Rates& generator);

}  // namespace switchq::sim

// The arrival models that a fit chooses among. Each has the mean rates of the logs.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "fit/hidden_markov.hpp"
#include "fit/traffic.hpp"

namespace switchq::fitting {

struct Candidate {
  Scenario scenario;
  /// Fits "the model has ...".
  std::string name;
  /// Beyond the mean rates.
  std::size_t parameters = 0;
};

/// Hidden chains behind the counts in windows of one width: one chain for all classes, or one each.
struct Modulation {
  double width = 0;
  std::vector<HiddenChain> chains;
};

class Candidates {
 public:
  /// `system` is the scenario without its logs. Both must outlive this.
  Candidates(const Scenario& system, const Traffic& traffic) : system_(system), traffic_(traffic) {}

  [[nodiscard]] Candidate poisson() const;

  /// Independent gaps, with the variance of those in the logs.
  [[nodiscard]] Candidate renewal() const;

  /// From a few gaps to a good part of the log. A likelihood prefers the shortest time scale, but
  /// the queue may be made by a longer one.
  [[nodiscard]] std::vector<double> window_widths() const;

  [[nodiscard]] Modulation modulation(double width, std::size_t phases, bool is_shared) const;

  /// Poisson arrivals whose rates follow the phases, each of which lasts `stretch` times as long.
  [[nodiscard]] Candidate modulated(const Modulation& modulation, double stretch) const;

 private:
  const Scenario& system_;
  const Traffic& traffic_;
};

}  // namespace switchq::fitting

// The values that a search can tell apart.
#pragma once

#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::studies {

/// The lower end of a range and, above it, the multiples of a step or, without a step, the numbers
/// of six significant digits. Every function returns a candidate.
class Candidates {
 public:
  Candidates(Interval range, std::optional<double> step, std::vector<double> teeth = {});

  /// Whole numbers for counts, and the lattice of the customers' volumes, if any, for a volume
  /// limit: between two of its points nothing changes.
  static Candidates of(const Search& search, const Scenario& scenario);

  [[nodiscard]] double first() const { return range_.low; }
  [[nodiscard]] double last() const { return range_.high; }
  [[nodiscard]] const std::optional<double>& step() const { return step_; }

  /// Sizes at whose multiples one more large customer fits, so that loss may jump up.
  [[nodiscard]] const std::vector<double>& teeth() const { return teeth_; }

  [[nodiscard]] double at_or_above(double value) const;
  [[nodiscard]] double after(double value) const;
  [[nodiscard]] double before(double value) const;

  /// One near the middle, or none if the two are neighbours.
  [[nodiscard]] std::optional<double> between(double low, double high) const;

  /// How many lie in [low, high]; infinite without a step.
  [[nodiscard]] double count(double low, double high) const;

  [[nodiscard]] Candidates starting_at(double value) const;

 private:
  [[nodiscard]] double step_at(double value) const;
  [[nodiscard]] double multiple(double steps, double step) const;

  Interval range_;
  std::optional<double> step_;
  std::vector<double> teeth_;
};

}  // namespace switchq::studies

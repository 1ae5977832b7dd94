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

  /// Whole numbers for counts. For a limit on volume, the lattice of the customers' volumes if
  /// they have one: between two of its points nothing changes.
  static Candidates of(const Search& search, const Scenario& scenario);

  [[nodiscard]] double first() const { return range_.low; }
  [[nodiscard]] double last() const { return range_.high; }
  [[nodiscard]] const std::optional<double>& step() const { return step_; }

  /// The periods of the sawtooth that loss can follow: the largest volume of each class. At their
  /// multiples one more large customer fits, and the loss of smaller ones may jump up.
  [[nodiscard]] const std::vector<double>& teeth() const { return teeth_; }

  [[nodiscard]] double at_or_above(double value) const;
  [[nodiscard]] double after(double value) const;
  [[nodiscard]] double before(double value) const;

  /// One near the middle, or none if the two are neighbours.
  [[nodiscard]] std::optional<double> between(double low, double high) const;

  /// How many lie in [low, high]; infinite without a step.
  [[nodiscard]] double count(double low, double high) const;

  /// Those from one candidate to another.
  [[nodiscard]] Candidates within(Interval range) const;

  /// The same values with their signs changed, so that the largest comes first.
  [[nodiscard]] Candidates negated() const;

 private:
  /// Without a step, the last of six significant digits.
  [[nodiscard]] double step_at(double value) const;
  [[nodiscard]] double multiple(double steps, double step) const;

  Interval range_;
  std::optional<double> step_;
  std::vector<double> teeth_;
};

}  // namespace switchq::studies

// Finds the estimates that depend on a time or volume which is far above all common ones, and so
// rare that the run may well have missed it. The sample then looks precise, and is biased.
#pragma once

#include <limits>
#include <vector>

#include <switchq/scenario.hpp>

#include "estimate/magnitudes.hpp"

namespace switchq::sim {

inline constexpr const char* long_times_too_rare =
    "interval unreliable: it depends on long services or switches that are too rare for this "
    "budget";

class LeapCheck {
 public:
  explicit LeapCheck(const Scenario& scenario);

  /// Distrusts an estimate to which a customer with work x adds about x^power, if leaps could move
  /// it by its standard error. The power is 0 for the transform of a period, and its like.
  void judge(Estimate& estimate, int power, double elapsed_time) const;

 private:
  /// Of all the classes that can delay a class.
  struct Delays {
    Magnitudes times;
    double rate = 0;
    double load = 0;
  };

  struct OfClass {
    double rate = 0;
    double places = 0;
    Magnitudes services;
    Magnitudes switches;
    Delays delays;
  };

  /// Both are rough. A leap among a class's own times matters to it even if others have such times
  /// often.
  [[nodiscard]] double bias_from_delays(const Estimate& estimate, int power, const OfClass& own,
                                        double elapsed_time) const;
  [[nodiscard]] double bias_from_own_times(Metric metric, const OfClass& own,
                                           double elapsed_time) const;

  double servers_;
  /// Of the classes that enter.
  double lowest_rate_ = std::numeric_limits<double>::infinity();
  double fewest_places_ = std::numeric_limits<double>::infinity();
  std::vector<OfClass> classes_;
  Magnitudes volumes_;
};

}  // namespace switchq::sim

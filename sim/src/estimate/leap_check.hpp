// Finds the estimates that depend on a time or volume which is far above all common ones, and so
// rare that the run may well have missed it. The sample then looks precise, and is biased.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include <switchq/scenario.hpp>

#include "estimate/magnitudes.hpp"

namespace switchq::sim {

inline constexpr const char* long_times_too_rare =
    "interval unreliable: it depends on long services or switches that are too rare for this "
    "budget";

class LeapCheck {
 public:
  /// `mean_sojourns` are those of the classes, where the run knows them.
  LeapCheck(const Scenario& scenario, double elapsed_time,
            std::span<const double> mean_sojourns = {});

  /// Distrusts an estimate if the leaps could move it by its standard error.
  void judge(Estimate& estimate) const;

 private:
  /// Of all the classes that can delay a class.
  struct Delays {
    Leaps leaps;
    double rate = 0;
    double load = 0;
    bool has_unbounded_room = true;

    /// By how much the backlog behind a leap prolongs it.
    [[nodiscard]] double stretch() const;
  };

  struct OfClass {
    double rate = 0;
    double places = 0;
    Leaps services;
    Leaps switches;
    Delays delays;
  };

  // Rough bounds on the bias of an estimate from a run without any leap.
  [[nodiscard]] double bias_of_period(const Estimate& estimate, const OfClass& own) const;
  [[nodiscard]] double bias_of_state(const Estimate& estimate, const OfClass& own) const;
  [[nodiscard]] double bias_of_sojourn(const Estimate& estimate, const OfClass& own) const;
  [[nodiscard]] double bias(const Estimate& estimate) const;

  [[nodiscard]] double share_of_time(const Delays& delays) const;

  double servers_;
  /// One server that serves one customer at a time, so that a queue builds up behind a leap.
  bool leaps_hold_all_up_;
  /// Of the classes that enter.
  double lowest_rate_ = std::numeric_limits<double>::infinity();
  double fewest_places_ = std::numeric_limits<double>::infinity();
  std::vector<OfClass> classes_;
  Leaps volumes_;
  /// On average, by the customers whose times are leaps.
  double volume_held_by_leaps_ = 0;
};

}  // namespace switchq::sim

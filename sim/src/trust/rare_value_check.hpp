// Finds the estimates that depend on a rare large value: a time, volume or burst so far above all
// common ones that the run may well have missed it. The sample then looks precise, and is biased.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include <switchq/scenario.hpp>

#include "feature_groups.hpp"
#include "trust/load.hpp"
#include "trust/magnitudes.hpp"

namespace switchq::sim {

inline constexpr Features rare_value_check_features = random_model_features;

class RareValueCheck {
 public:
  /// `mean_sojourns` are those of the classes, where the run knows them.
  RareValueCheck(const Scenario& scenario, const Load& load, double elapsed_time,
                 std::span<const double> mean_sojourns = {});

  /// Distrusts an estimate if the rare values could move it by its standard error.
  void judge(Estimate& estimate) const;

 private:
  /// The rare values of one class, or of the first few together.
  struct Rare {
    RareValues services;
    RareValues switches;
    RareValues bursts;
    RareValues offered_volumes;
    /// The shares of time and of a class's arrivals in pauses, phases and batches that are rare.
    double unusual_time = 0;
    double unusual_arrivals = 0;
  };

  /// What delays the subject of one estimate.
  struct Delays {
    const ClassLoad& load;
    const Rare& own;
    RareValues rare;
    double rate;
    double stretch;
    /// That of the classes ahead alone.
    double stretch_ahead;
    /// The share of time in the rare values and the backlogs behind them.
    double time_share;
    bool with_bursts;
  };

  [[nodiscard]] Delays delays_of(const Quantity& quantity, bool with_bursts) const;

  // Rough bounds on the bias of an estimate from a run without any rare value.
  [[nodiscard]] static double bias_of_period(const Estimate& estimate, const Delays& delays);
  [[nodiscard]] double bias_of_state(const Estimate& estimate, const Delays& delays) const;
  [[nodiscard]] double bias_of_stay(const Estimate& estimate, const Delays& delays) const;
  [[nodiscard]] double bias_of_mean_volume(const Estimate& estimate, const Delays& delays) const;
  [[nodiscard]] double bias(const Estimate& estimate, const Delays& delays) const;
  [[nodiscard]] double bias_by_arrivals(const Estimate& estimate) const;
  [[nodiscard]] double bias_by_volumes(const Estimate& estimate) const;

  const Load& load_;
  double servers_;
  /// One server that serves one customer at a time, so that a long time holds everybody up.
  bool blocks_all_;
  /// Of the classes that enter.
  double lowest_rate_ = std::numeric_limits<double>::infinity();
  double fewest_places_ = std::numeric_limits<double>::infinity();
  std::vector<Rare> classes_;
  /// Entry n is for the first n classes.
  std::vector<Rare> sums_;
  RareValues held_volumes_;
  /// By class.
  std::vector<double> typical_volumes_;
};

}  // namespace switchq::sim

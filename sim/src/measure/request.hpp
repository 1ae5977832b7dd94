// What a run is asked for, and what the simulator must observe to give it.
#pragma once

#include <vector>

#include <switchq/scenario.hpp>

#include "internal/metrics.hpp"

namespace switchq::sim {

enum class Observed {
  busy_period,
  service_cycle,
  switch_cycle,
  class_period,
  class_period_with_switch,
  sojourn,
  wait,
  number,
  joint_number,
  held_volume,
  idling,
  switching,
  serving,
  completions,
  losses,
  lost_volume,
  transient_state,
  /// Only a solver gives it.
  nothing,
};

/// `share` is a share of the time or of the customers.
enum class Statistic { mean, variance, transform, cdf, quantile, share };

/// A metric as a statistic of something observed. Estimators and checks go by this alone.
struct Recipe {
  Observed observed;
  Statistic statistic;
};

Recipe recipe_of(Metric metric);

/// A busy period, or a cycle or period of a class.
bool is_period(Observed observed);

/// Averaged over time, rather than over customers or periods.
bool is_time_average(Observed observed);

/// A share of customers, or of their volume, that is lost in some way.
bool is_loss(Metric metric);

class Request {
 public:
  /// The metrics `asked` for, as in `SimulateOptions`, and those that the run must make precise.
  explicit Request(const Scenario& scenario, const std::vector<Metric>& asked = {});

  [[nodiscard]] bool has(Metric metric) const { return wanted_.has(metric); }
  [[nodiscard]] bool has(const Quantity& quantity) const { return wanted_.has(quantity); }
  [[nodiscard]] bool has(Observed observed) const;
  [[nodiscard]] bool has(Observed observed, Statistic statistic) const;
  [[nodiscard]] const std::vector<Metric>& metrics() const { return metrics_; }

 private:
  scenarios::WantedRows wanted_;
  std::vector<Metric> metrics_;
};

}  // namespace switchq::sim

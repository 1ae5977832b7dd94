// How customers arrive. No other part of `analytic` reads a scenario's arrival keys.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

#include "distributions/properties.hpp"
#include "internal/arrivals.hpp"

namespace switchq::analytic {

using scenarios::is_poisson;

// The next four are for a Poisson class. They count arrivals, each of which may be a batch.

/// With `present` of this class in the system.
inline double arrival_rate_with(const CustomerClass& customers, std::size_t present) {
  return scenarios::poisson_rate(customers, present);
}

/// Of a class whose rate does not follow its queue length.
inline double poisson_rate(const CustomerClass& customers) {
  return arrival_rate_with(customers, 0);
}

/// While the queue is very long.
inline double backlog_arrival_rate(const CustomerClass& customers) {
  return scenarios::poisson_rates(customers).back();
}

bool has_constant_arrival_rate(const CustomerClass& customers);

/// The length of the list of rates, and 0 for any other process.
inline std::size_t listed_rates(const CustomerClass& customers) {
  return is_poisson(customers) ? scenarios::poisson_rates(customers).size() : 0;
}

/// The numbers of customers that one arrival can bring, in ascending order.
std::vector<Atom> batch_sizes(const CustomerClass& customers);

/// The most customers that can gather before the arrival rate falls to 0; may be infinite.
double most_that_gather(const CustomerClass& customers);

bool ever_arrives(const Scenario& scenario, std::size_t k);

/// Whether all gaps between arrivals are equal.
bool is_periodic(const CustomerClass& customers);

/// Customers per unit time in the long run. They differ only if the rate follows the queue.
struct CustomerRates {
  double least = 0;
  double most = 0;
  double in_backlog = 0;
  double when_empty = 0;
};

/// NaN for the replay of a log, which has no long run.
CustomerRates customer_rates(const Scenario& scenario, std::size_t k);

/// The same system with Poisson arrivals at the long-run rates in place of any other process.
Scenario with_poisson_arrivals(Scenario scenario);

/// How many phases the class's own process has. Empty if it is not Markovian.
std::optional<std::size_t> arrival_phase_count(const CustomerClass& customers);

/// The number of phases of `ArrivalProcess`, without building it.
double arrival_phase_count(const Scenario& scenario);

/// The arrivals of all classes as one marked Markovian arrival process. Its phase combines those of
/// the independent processes, so its matrices are their Kronecker sums. A `Step` holds the next
/// phase and a rate.
class ArrivalProcess {
 public:
  /// Every class must have an `arrival_phase_count`. The scenario must outlive the object.
  explicit ArrivalProcess(const Scenario& scenario);

  [[nodiscard]] std::size_t phases() const { return phases_.size(); }

  /// The changes of phase that bring nobody: a row of D0, without its diagonal.
  [[nodiscard]] const std::vector<Step>& moves(std::uint32_t phase) const {
    return phases_[phase].moves;
  }

  /// The arrivals of class k, with `present` of it in the system: a row of its D1.
  [[nodiscard]] std::vector<Step> arrivals(std::size_t k, std::uint32_t phase,
                                           std::size_t present) const;

  /// A phase that comes up again and again right after an arrival of class k.
  [[nodiscard]] std::uint32_t phase_after_arrival(std::size_t k) const;

  /// What can happen in one phase.
  struct Events {
    std::vector<Step> moves;
    /// By class. Empty for a Poisson class.
    std::vector<std::vector<Step>> arrivals;
  };

 private:
  const Scenario& scenario_;
  std::vector<Events> phases_;
};

}  // namespace switchq::analytic

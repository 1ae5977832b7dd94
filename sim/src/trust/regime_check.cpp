#include "trust/regime_check.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "arrivals/rates.hpp"
#include "internal/facts.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

// All four are empirical, on the surge and thrashing systems of the tests.

/// A run must find its way to a regime this many times, or a warm-up may miss it.
constexpr double crossings_wanted = 3000;
/// A state holds the system for long if it is this much likelier than the way to it.
constexpr double least_depth = 30;
/// Longer queues are not looked at.
constexpr double longest_queue = 2e4;
/// The other classes are taken to leave at least this share of the servers.
constexpr double least_share_left = 0.05;

/// The logarithm of how likely each number of the class is, up to a constant, as if it were a
/// birth-and-death process on the servers that the other classes leave.
std::vector<double> log_weights(const Scenario& scenario, const Load& load, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  const double rivals =
      load.of_first(is_preemptive(scenario) ? k + 1 : scenario.classes.size()).load -
      load.of(k).own.load;
  const double servers =
      static_cast<double>(scenario.servers) * std::max(1 - rivals, least_share_left);
  const double places = std::min(load.of(k).places, longest_queue);
  std::vector<double> weights = {0};
  for (std::size_t n = 0; static_cast<double>(n + 1) <= places; ++n) {
    const double work = arrival_rate_with(scenario, k, n) * scenarios::mean_work(of);
    const double speed =
        entry_or_last(of.service_speed, n) * std::min(static_cast<double>(n + 1), servers);
    weights.push_back(weights.back() + std::log(work / speed));
  }
  return weights;
}

/// Whether a deep valley of the weights has a peak behind it that counts in the long run.
bool has_hidden_peak(const std::vector<double>& height, double arrivals) {
  std::vector<double> peak_after = height;
  for (std::size_t n = height.size() - 1; n > 0; --n) {
    peak_after[n - 1] = std::max(peak_after[n - 1], peak_after[n]);
  }
  double peak_before = 0;
  for (std::size_t n = 0; n < height.size(); ++n) {
    peak_before = std::max(peak_before, height[n]);
    const bool hard_to_reach =
        peak_before - height[n] > std::max(1.0, std::log(arrivals / crossings_wanted));
    const bool holds = peak_after[n] - height[n] > std::log(least_depth);
    const bool matters = peak_before - peak_after[n] < std::log(arrivals);
    if (hard_to_reach && holds && matters) return true;
  }
  return false;
}

}  // namespace

std::optional<std::size_t> class_with_hidden_regime(const Scenario& scenario, const Load& load,
                                                    double arrivals) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& of = scenario.classes[k];
    const bool varies = rate_follows_queue(of) || of.service_speed.size() > 1;
    if (varies && has_hidden_peak(log_weights(scenario, load, k), arrivals)) return k;
  }
  return std::nullopt;
}

}  // namespace switchq::sim

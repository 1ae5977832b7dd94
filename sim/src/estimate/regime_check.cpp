#include "estimate/regime_check.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "internal/facts.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

using scenarios::mean_work;

/// The way to a regime must be this many times shorter than the run, or a warm-up may miss it.
constexpr double crossings_wanted = 3000;
/// How much likelier than the way to it a state must be, to hold the system for long.
constexpr double least_depth = 30;

std::size_t places_for(const Scenario& scenario, const CustomerClass& of) {
  double places = 1e4 + static_cast<double>(of.arrival_rate.size() + of.service_speed.size());
  if (of.capacity) places = std::min(places, static_cast<double>(*of.capacity));
  if (scenario.capacity) places = std::min(places, static_cast<double>(*scenario.capacity));
  if (scenario.volume_limit) places = std::min(places, *scenario.volume_limit / mean(of.volume));
  return static_cast<std::size_t>(places);
}

/// Roughly the logarithm of how likely each number is: the sum of the logarithms of the loads on
/// the way up, with the servers that other classes leave.
std::vector<double> heights(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  const auto servers = static_cast<double>(scenario.servers);
  double left = servers;
  for (std::size_t other = 0; other < (is_preemptive(scenario) ? k : scenario.classes.size());
       ++other) {
    const CustomerClass& rival = scenario.classes[other];
    if (other != k)
      left -= rival.arrival_rate.front() * mean_work(rival) / rival.service_speed.front();
  }
  left = std::max(left, servers / 20);
  std::vector<double> height = {0};
  for (std::size_t n = 0; n < places_for(scenario, of) && entry_or_last(of.arrival_rate, n) > 0;
       ++n) {
    const double speed =
        entry_or_last(of.service_speed, n) * std::min(static_cast<double>(n + 1), left);
    height.push_back(height.back() +
                     std::log(entry_or_last(of.arrival_rate, n) * mean_work(of) / speed));
  }
  return height;
}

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

std::optional<std::size_t> class_with_hidden_regime(const Scenario& scenario, double arrivals) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& of = scenario.classes[k];
    const bool varies = of.arrival_rate.size() > 1 || of.service_speed.size() > 1;
    if (varies && has_hidden_peak(heights(scenario, k), arrivals)) return k;
  }
  return std::nullopt;
}

}  // namespace switchq::sim

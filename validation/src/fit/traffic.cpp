#include "fit/traffic.hpp"

#include <algorithm>
#include <cstdint>
#include <limits>

#include <fmt/format.h>

#include "internal/data.hpp"

namespace switchq::fitting {
namespace {

/// So many arrivals give even the mean rate only to within 20%.
constexpr std::size_t fewest_arrivals = 100;

}  // namespace

Traffic traffic_of(const Scenario& scenario) {
  Traffic traffic;
  const LoggedArrivals* first_log = nullptr;
  double start = std::numeric_limits<double>::infinity();
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const LoggedArrivals* log = scenarios::log_of(scenario.classes[k]);
    if (log == nullptr) continue;
    if (log->times.size() < fewest_arrivals) {
      throw InputError(
          fmt::format("class \"{}\": a fit needs at least {} arrivals, and the log has {}",
                      scenario.classes[k].name, fewest_arrivals, log->times.size()));
    }
    if (first_log == nullptr) first_log = log;
    std::vector<double> times = log->times;
    for (double& time : times) time += static_cast<double>(log->origin - first_log->origin);
    start = std::min(start, times.front());
    traffic.classes.push_back({k, std::move(times)});
  }
  if (traffic.classes.empty()) {
    throw InputError("there is nothing to fit: give a class arrivals: {process: trace, ...}");
  }
  for (auto& [k, times] : traffic.classes) {
    const double speed_up = std::get<Replay>(scenario.classes[k].arrivals).speed_up;
    for (double& time : times) time = (time - start) / speed_up;
    traffic.span = std::max(traffic.span, times.back());
  }
  if (traffic.span == 0) throw InputError("there is no rate to fit: all arrivals are at one time");
  return traffic;
}

std::vector<double> counts_in_windows(const std::vector<double>& times, double start, double width,
                                      std::size_t windows) {
  std::vector<double> counts(windows);
  for (auto time = std::ranges::lower_bound(times, start); time != times.end(); ++time) {
    const auto window = static_cast<std::size_t>((*time - start) / width);
    if (window >= windows) break;
    ++counts[window];
  }
  return counts;
}

std::vector<double> gaps_between(const std::vector<double>& times) {
  std::vector<double> gaps;
  for (std::size_t i = 1; i < times.size(); ++i) gaps.push_back(times[i] - times[i - 1]);
  return gaps;
}

}  // namespace switchq::fitting

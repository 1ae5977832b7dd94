#include "offered.hpp"

#include <algorithm>
#include <limits>

#include <switchq/solve.hpp>

namespace switchq::validation {
namespace {

/// From the first logged arrival of any class to the last, as they are replayed.
double replay_span(const Scenario& scenario) {
  long double first = std::numeric_limits<long double>::infinity();
  long double last = -first;
  for (const CustomerClass& customers : scenario.classes) {
    const auto* replay = std::get_if<Replay>(&customers.arrivals);
    if (replay == nullptr || replay->log->times.empty()) continue;
    const auto origin = static_cast<long double>(replay->log->origin);
    first = std::min(first, origin + replay->log->times.front());
    last = std::max(last, origin + replay->log->times.back());
  }
  return static_cast<double>(last - first);
}

}  // namespace

std::vector<double> offered_rates(const Scenario& scenario) {
  std::vector<double> rates = mean_arrival_rates(scenario);
  for (std::size_t k = 0; k < rates.size(); ++k) {
    if (const auto* replay = std::get_if<Replay>(&scenario.classes[k].arrivals)) {
      const auto rows = static_cast<double>(replay->log->times.size());
      rates[k] = rows * replay->speed_up / replay_span(scenario);
    }
  }
  return rates;
}

}  // namespace switchq::validation

#include "arrivals/log.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace switchq::sim {

// The origins are subtracted as whole numbers, before any fraction can be rounded away.
Log::Log(const Scenario& scenario, std::size_t k, const Replay& process)
    : k_(k), process_(process) {
  double earliest = std::numeric_limits<double>::infinity();
  for (const CustomerClass& of : scenario.classes) {
    const auto* other = std::get_if<Replay>(&of.arrivals);
    if (other == nullptr || other->log->times.empty()) continue;
    const auto later_origin = static_cast<double>(other->log->origin - process.log->origin);
    earliest = std::min(earliest, later_origin + other->log->times.front());
  }
  shift_ = -earliest;
}

// Reading, shifting, speeding up and resetting the engine's clock each round once or twice.
double Log::rounding(std::size_t row) const {
  constexpr double roundings = 8;
  const double size = std::abs(process_.log->times[row]) + std::abs(shift_);
  return roundings * 0x1p-53 * size / process_.speed_up;
}

bool Log::goes_before(std::size_t row, const Log& other, std::size_t other_row) const {
  const double lead = other.time(other_row) - time(row);
  if (std::abs(lead) > std::max(rounding(row), other.rounding(other_row))) return lead > 0;
  const std::vector<std::uint32_t>& places = process_.log->rows;
  const std::vector<std::uint32_t>& other_places = other.process_.log->rows;
  if (process_.file == other.process_.file && !places.empty() && !other_places.empty() &&
      places[row] != other_places[other_row]) {
    return places[row] < other_places[other_row];
  }
  return k_ < other.k_;
}

bool replays_a_log(const Scenario& scenario) {
  return std::ranges::any_of(scenario.classes, [](const CustomerClass& of) {
    return std::holds_alternative<Replay>(of.arrivals);
  });
}

double span_of_logs(const Scenario& scenario) {
  double span = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const auto* process = std::get_if<Replay>(&scenario.classes[k].arrivals);
    if (process == nullptr) continue;
    const Log log(scenario, k, *process);
    if (log.size() > 0) span = std::max(span, log.time(log.size() - 1));
  }
  return span;
}

}  // namespace switchq::sim

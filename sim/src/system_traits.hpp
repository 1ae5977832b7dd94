// Plain facts about a resolved scenario, from which the simulator decides what it can measure.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::sim {

/// A list of `Measure`, which `resolve` has set.
template <class Point>
std::vector<Point> points(const std::optional<std::vector<Point>>& list) {
  return list.value_or(std::vector<Point>{});
}

/// Of a list of rates or speeds, whose last entry holds onwards.
inline double entry_or_last(const std::vector<double>& list, std::size_t index) {
  return list[std::min(index, list.size() - 1)];
}

/// One server that serves one customer at a time, by priority or from one line.
bool has_one_server(const Scenario& scenario);

/// No class waits for a lower one.
bool is_preemptive(const Scenario& scenario);

/// False if no customer of the class ever arrives, or none ever fits.
bool can_enter(const Scenario& scenario, std::size_t k);

/// The class counts against the volume limit.
bool takes_limited_volume(const Scenario& scenario, std::size_t k);

/// The class counts against a limit or threshold that other classes count against too.
bool takes_shared_room(const Scenario& scenario, std::size_t k);

/// Classes 0 to `count` − 1 behave as they would without the others.
bool is_self_contained(const Scenario& scenario, std::size_t count);

bool can_be_refused(const Scenario& scenario, std::size_t k);
bool can_be_lost_by_interruption(const Scenario& scenario, std::size_t k);
bool can_be_pushed_out(const Scenario& scenario, std::size_t k);
bool can_abandon(const Scenario& scenario, std::size_t k);
bool has_switchover(const CustomerClass& of);

/// The number of the class in the system cannot grow without end, whatever the load: it has a
/// limit, or its customers are impatient or never wait.
bool is_bounded(const Scenario& scenario, std::size_t k);

/// The rate at which a service of the class can be interrupted, at most.
double interruption_rate(const Scenario& scenario, std::size_t k);

/// The rate of the Poisson arrivals that are sure to interrupt it.
double sure_interruption_rate(const Scenario& scenario, std::size_t k);

}  // namespace switchq::sim

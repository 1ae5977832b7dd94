// The measured data in a scenario: samples, pairs and logs. Not installed.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::scenarios {

/// Null unless the class replays one.
inline const LoggedArrivals* log_of(const CustomerClass& customers) {
  const auto* replay = std::get_if<Replay>(&customers.arrivals);
  return replay ? replay->log.get() : nullptr;
}

/// Whether pairs or a log give the service times, so that `service` is only their marginal law.
inline bool has_measured_services(const CustomerClass& customers) {
  const LoggedArrivals* log = log_of(customers);
  return customers.pairs || (log && !log->services.empty());
}

inline bool has_measured_volumes(const CustomerClass& customers) {
  const LoggedArrivals* log = log_of(customers);
  return customers.pairs || (log && !log->volumes.empty());
}

/// Calls `visit` with every empirical distribution, those inside mixtures too, but not with the
/// marginal laws of pairs and logs.
void for_each_sample(Scenario& scenario, const std::function<void(Empirical&)>& visit);

/// What was done to the scenario's logs in reading them, each note once. Every result shows them.
std::vector<std::string> notes_on(const Scenario& scenario);

/// Each file once, as the scenario names it.
std::vector<std::string> data_files(Scenario scenario);

/// In a resolved scenario, replaces the file and columns of all pairs and logs by a checksum of
/// their numbers. `to_json` then changes with the data, and with nothing else about it.
void name_tables_by_content(Scenario& scenario);

}  // namespace switchq::scenarios

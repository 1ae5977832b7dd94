// Traces as text, to set beside those worked out step by step. The classes are called A, B and C,
// and an event reads "time kind class", with the customer's number after the class.
#pragma once

#include <string>
#include <vector>

#include "sim_testing.hpp"

namespace switchq::sim {

inline std::string text_of(const std::vector<TraceEvent>& events) {
  std::string text;
  for (const TraceEvent& event : events) {
    text += fmt::format("{}{:.9g} {}", text.empty() ? "" : ", ", event.time, to_string(event.kind));
    if (event.customer_class) {
      text += fmt::format(" {:c}", 'A' + static_cast<int>(*event.customer_class));
    }
    if (event.customer > 0) text += std::to_string(event.customer);
  }
  return text;
}

/// The scenario with these logs in place of its first classes' arrivals.
inline Scenario with_logs(const std::string& yaml, const std::vector<LoggedArrivals>& logs) {
  Scenario scenario = ScenarioFile::parse(yaml).scenario();
  for (std::size_t k = 0; k < logs.size(); ++k) {
    scenario.classes[k].arrival_rate.clear();
    scenario.classes[k].arrivals = Replay{std::make_shared<const LoggedArrivals>(logs[k])};
  }
  return scenario;
}

/// With arrivals at these times, for each class. The earliest is 0.
inline std::string events_at(const std::string& yaml,
                             const std::vector<std::vector<double>>& times) {
  std::vector<LoggedArrivals> logs;
  logs.reserve(times.size());
  for (const std::vector<double>& of_class : times) logs.push_back({.times = of_class});
  return text_of(trace(with_logs(yaml, logs), 200));
}

}  // namespace switchq::sim

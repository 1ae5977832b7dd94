// The system as understood, for `check` and the head of a report.
#pragma once

#include <string>
#include <vector>

#include <switchq/solve.hpp>

#include "output/table.hpp"

namespace switchq::validation {

struct ClassOverview {
  /// Of the work that a customer brings, the part due to its volume included.
  double mean_service = 0;
  /// As `offered_rates` gives it.
  double arrival_rate = 0;
  /// Work offered per server and unit time, at the speed of an empty system. With unlimited
  /// servers, it is for all of them together.
  double load = 0;
  /// ρ_k, where the transforms apply.
  std::optional<double> traffic;
  Stability stability = Stability::unknown;
};

struct Overview {
  std::vector<ClassOverview> classes;
  std::vector<Applicability> methods;
  std::vector<Computed> traffic_rows;
  /// What would give an answer, if no exact method applies.
  std::vector<std::string> advice;
};

bool has_volumes(const Scenario& scenario);

Overview overview_of(const Scenario& scenario);

/// Servers, rules, limits, load and stability, in a few sentences.
std::string system_in_words(const Scenario& scenario, const Overview& overview);

Table class_table(const Scenario& scenario, const Overview& overview);

/// Why each method does or does not apply, a sentence for each.
std::vector<std::string> methods_in_words(const Overview& overview);

/// What `check` prints on a terminal.
std::string overview_text(const Scenario& scenario, const Overview& overview);

}  // namespace switchq::validation

// Results as one HTML page with plots, which needs no other file and no network.
#pragma once

#include <atomic>
#include <string>
#include <vector>

#include <switchq/study.hpp>
#include <switchq/validate.hpp>

namespace switchq {

/// Curves need more points than results have, so a report makes short runs of its own.
struct ReportOptions {
  /// 0 for all cores.
  unsigned threads = 0;
  /// The one that the results were solved with.
  Method method = Method::automatic;
  /// Once set, plots make do with the points that the results have.
  const std::atomic<bool>* interrupt = nullptr;
  /// Shown as the way to repeat the run, unless empty.
  std::string command;
};

std::string html_report(const Scenario& scenario, const Solution& solution,
                        const ReportOptions& options = {});
std::string html_report(const Scenario& scenario, const Simulation& simulation,
                        const ReportOptions& options = {});
std::string html_report(const std::vector<Validation>& validations,
                        const ReportOptions& options = {});
std::string html_report(const Study& study, const ReportOptions& options = {});

}  // namespace switchq

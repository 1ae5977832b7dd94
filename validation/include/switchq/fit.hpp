// A model of the arrivals in a log, chosen by the queue that it gives. docs/real-traffic.md has the
// method.
#pragma once

#include <string>
#include <vector>

#include <switchq/output.hpp>
#include <switchq/report.hpp>

namespace switchq {

/// A scenario, and the rows by which a fit is judged: mean sojourns, their quantiles and losses.
struct FitRun {
  Scenario scenario;
  std::vector<Estimate> rows;
};

struct Fit {
  /// The scenario that was given, with its logs.
  FitRun replay;
  /// The same with a fitted process in place of each log. It needs no other file.
  FitRun fitted;
  /// The same with Poisson arrivals at the logs' rates.
  FitRun poisson;
  /// Whether some class's mean sojourn, or the loss, is not within a factor of 2 of the replay's.
  bool is_poor = false;
  /// The outcome, in a sentence or two.
  std::string summary;
  std::vector<std::string> notes;
};

/// Throws `InputError` if no class replays a log, or a log is too short. An interrupted fit gives
/// the best model so far.
Fit fit(const Scenario& scenario, const SimulateOptions& options = {});

/// As text, the fitted scenario in YAML. As CSV, the comparison. As JSON, both.
std::string render(const Fit& fit, Format format);

std::string html_report(const Fit& fit, const ReportOptions& options = {});

}  // namespace switchq

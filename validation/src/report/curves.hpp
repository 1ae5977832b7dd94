// Functions at enough points to draw them, from runs that leave the results alone.
#pragma once

#include <cstdint>
#include <vector>

#include <switchq/report.hpp>

namespace switchq::validation {

struct CurveSources {
  /// Each is null if that side has no part in the report.
  const Scenario* simulated = nullptr;
  const Scenario* solved = nullptr;
  /// Of the simulation behind the results.
  std::uint64_t arrivals = 0;
};

struct Curves {
  /// The results, with denser rows in place of those that are drawn as curves.
  std::vector<Compared> rows;
  /// Of the simulation behind the denser rows.
  std::uint64_t arrivals = 0;
};

/// Takes a few seconds at most. What the solver has not finished by then is drawn from `results`.
Curves curves_for(const CurveSources& sources, const std::vector<Compared>& results,
                  const ReportOptions& options);

/// The estimate or, without one, the exact value.
std::optional<double> any_value(const Compared& row);

}  // namespace switchq::validation

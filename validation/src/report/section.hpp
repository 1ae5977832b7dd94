// The parts that every kind of report has.
#pragma once

#include <vector>

#include <switchq/report.hpp>

#include "plot/plot.hpp"
#include "report/page.hpp"

namespace switchq::validation {

/// The title, the system in words and as a table, and what is needed to repeat the run.
Section section_on(const Scenario& scenario, const ReportOptions& options);

/// The page of `check`: that section, with the methods that apply.
std::string check_report(const Scenario& scenario, const ReportOptions& options);

/// A legend's words for results that are "exact" or, say, of a "reference".
Key key_for(const Scenario& scenario, std::string_view exact);

}  // namespace switchq::validation

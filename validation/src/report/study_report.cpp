#include <switchq/report.hpp>

#include <algorithm>
#include <utility>

#include "output/words.hpp"
#include "report/figures.hpp"
#include "report/section.hpp"
#include "study/output.hpp"

namespace switchq {
namespace validation {
namespace {

/// A table for each metric is narrower than one for all, as it needs no column of their names.
std::vector<Fold> folds_by_metric(Table all) {
  if (all.rows.empty()) return {};
  const auto column =
      std::ranges::find(all.columns, "metric", &Table::Column::title) - all.columns.begin();
  all.columns.erase(all.columns.begin() + column);
  std::vector<Fold> folds;
  for (std::vector<std::string>& cells : all.rows) {
    if (folds.empty() || folds.back().title != cells[column]) {
      folds.push_back({.title = cells[column], .table = {all.columns}, .open = true});
    }
    cells.erase(cells.begin() + column);
    folds.back().table.rows.push_back(std::move(cells));
  }
  return folds;
}

}  // namespace
}  // namespace validation

std::string html_report(const Study& study, const ReportOptions& options) {
  using namespace validation;
  Section section = section_on(study.scenario, options);
  section.heading.outcome = study.summary;
  section.system = "Before any value is varied, the system is this. " + section.system;
  section.notes = studies::study_notes(study, false);
  section.figures = study_figures(study, key_for(study.scenario, "exact"));
  section.results = folds_by_metric(studies::study_table(study));
  section.provenance.emplace_back("Simulation", counted(study.arrivals, "arrival"));
  return to_html({.sections = {section}});
}

}  // namespace switchq

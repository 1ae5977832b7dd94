#include <switchq/report.hpp>

#include "output/words.hpp"
#include "report/figures.hpp"
#include "report/section.hpp"
#include "study/output.hpp"

namespace switchq {

std::string html_report(const Study& study, const ReportOptions& options) {
  using namespace validation;
  Section section = section_on(study.scenario, options);
  section.heading.outcome = study.summary;
  section.system = "Before any value is varied, the system is this. " + section.system;
  section.notes = studies::study_notes(study, false);
  section.figures = study_figures(study, key_for(study.scenario, "exact"));
  if (!study.points.empty()) {
    section.results.push_back({"All points", studies::study_table(study), std::nullopt, true});
  }
  section.provenance.emplace_back("Simulation", counted(study.arrivals, "arrival"));
  return to_html({.sections = {section}});
}

}  // namespace switchq

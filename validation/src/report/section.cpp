#include "report/section.hpp"

#include <switchq/scenario_file.hpp>

#include "output/overview.hpp"
#include "output/words.hpp"

namespace switchq::validation {

Section section_on(const Scenario& scenario, const ReportOptions& options) {
  const Overview overview = overview_of(scenario);
  Section section{.heading = {title(scenario)},
                  .system = system_in_words(scenario, overview),
                  .classes = class_table(scenario, overview)};
  if (!options.command.empty()) section.provenance.emplace_back("Command", options.command);
  section.provenance.emplace_back("Version", "switchq " + std::string(version()));
  section.provenance.emplace_back("Seed", std::to_string(scenario.run.seed));
  section.listings.emplace_back("The scenario as resolved, which can be saved and run",
                                to_json(scenario));
  return section;
}

std::string check_report(const Scenario& scenario, const ReportOptions& options) {
  const Overview overview = overview_of(scenario);
  Section section = section_on(scenario, options);
  section.heading.outcome = "The scenario is valid.";
  section.notes = notes_of(scenario, overview.advice);
  for (const std::string& method : methods_in_words(overview)) section.notes.push_back(method);
  return to_html({.sections = {section}});
}

Key key_for(const Scenario& scenario, std::string_view exact) {
  return {std::string(exact), interval_title(scenario)};
}

}  // namespace switchq::validation

// The reports of solve, simulate and validate.
#include <switchq/report.hpp>

#include <algorithm>
#include <iterator>

#include <fmt/format.h>

#include <switchq/scenario_file.hpp>

#include "internal/features.hpp"
#include "output/row_tables.hpp"
#include "output/words.hpp"
#include "report/curves.hpp"
#include "report/figures.hpp"
#include "report/section.hpp"
#include "rows.hpp"

namespace switchq {
namespace validation {
namespace {

constexpr std::size_t most_rows_unfolded = 12;

std::string_view exact_name(const ReportOptions& options, bool of_reference) {
  if (is_approximation(options.method)) return "approximation";
  return of_reference ? "reference" : "exact";
}

void add_figures(Section& section, const Scenario& scenario, const CurveSources& sources,
                 const std::vector<Compared>& results, const ReportOptions& options) {
  const Curves curves = curves_for(sources, results, options);
  const bool of_reference = sources.solved != nullptr && sources.solved != &scenario;
  const Key key = key_for(scenario, exact_name(options, of_reference));
  section.figures = curve_figures(scenario, curves.rows, key);
  std::ranges::move(class_charts(scenario, curves.rows, key), std::back_inserter(section.figures));
  if (auto timeline = timeline_figure(scenario)) section.figures.push_back(std::move(*timeline));
  const bool is_replay = scenarios::features_of(scenario).has(scenarios::Feature::replay);
  if (curves.arrivals > 0 && !is_replay) {
    section.figures_note = fmt::format(
        "The simulated curves come from a separate run of {}. The points of a curve share that "
        "run, so they stray together; each interval holds for its own point.",
        counted(curves.arrivals, "arrival"));
  }
}

/// A fold for each metric.
template <class Row>
void add_results(Section& section, const Scenario& scenario, const std::vector<Row>& rows) {
  for (auto first = rows.begin(); first != rows.end();) {
    const Metric metric = first->quantity.metric;
    const auto last = std::find_if(first, rows.end(),
                                   [&](const Row& row) { return row.quantity.metric != metric; });
    Fold fold{std::string(to_string(metric)), row_table(scenario, std::vector(first, last))};
    fold.table.columns.erase(fold.table.columns.begin());
    for (auto& cells : fold.table.rows) cells.erase(cells.begin());
    if constexpr (std::is_same_v<Row, Compared>) {
      fold.verdict = std::min_element(first, last, is_worse)->verdict;
    } else {
      fold.open = fold.table.rows.size() <= most_rows_unfolded &&
                  std::holds_alternative<std::monostate>(first->quantity.at);
    }
    section.results.push_back(std::move(fold));
    first = last;
  }
}

void add_checks(Section& section, const Validation& validation) {
  const auto add = [&](const std::string& title, Table table, bool open) {
    if (!table.rows.empty()) section.results.push_back({title, std::move(table), {}, open});
  };
  add("The worst row of each metric",
      row_table(validation.scenario, worst_of_each_metric(validation.rows)), true);
  add("Expected values", expected_table(validation, true),
      !expected_table(validation, false).rows.empty());
  add("Identities", identity_table(validation, true),
      !identity_table(validation, false).rows.empty());
}

Section validation_section(const Validation& validation, const ReportOptions& options) {
  const Scenario& scenario = validation.scenario;
  Section section = section_on(scenario, options);
  section.heading = {name_of(validation), validation.verdict, validation.reason};
  section.notes = notes_of(validation);

  const Scenario* solved = validation.reference ? &*validation.reference : &scenario;
  if (validation.solution.rows.empty()) solved = nullptr;
  add_figures(section, scenario, {&scenario, solved, validation.simulation.arrivals},
              validation.rows, options);

  section.results_note =
      "The gap is the difference as a share of what chance and rounding allow over all rows "
      "together; above 1, it is a disagreement. A row without a class is of the whole system.";
  add_checks(section, validation);
  add_results(section, scenario, validation.rows);

  if (!validation.file.empty()) section.provenance.emplace_back("File", validation.file);
  section.provenance.emplace_back("Simulation", run_in_words(scenario, validation.simulation));
  section.provenance.emplace_back("Method", methods_in_words(validation.solution.rows));
  if (validation.reference) {
    section.listings.emplace_back("The reference as resolved", to_json(*validation.reference));
  }
  return section;
}

}  // namespace
}  // namespace validation

std::string html_report(const Scenario& scenario, const Solution& solution,
                        const ReportOptions& options) {
  using namespace validation;
  const Scenario resolved = resolve(scenario);
  Section section = section_on(resolved, options);
  section.heading.outcome = solution_in_words(solution);
  section.notes = notes_of(resolved, solution.notes);
  add_figures(section, resolved, {.solved = solution.rows.empty() ? nullptr : &resolved},
              compare({}, solution.rows), options);
  add_results(section, resolved, solution.rows);
  return to_html({.sections = {section}});
}

std::string html_report(const Scenario& scenario, const Simulation& simulation,
                        const ReportOptions& options) {
  using namespace validation;
  const Scenario resolved = resolve(scenario);
  Section section = section_on(resolved, options);
  section.heading.outcome = fmt::format("Simulated {}. {}", run_in_words(resolved, simulation),
                                        ending_in_words(simulation.ending));
  section.notes = notes_of(resolved, simulation.notes);
  add_figures(section, resolved, {.simulated = &resolved, .arrivals = simulation.arrivals},
              compare(simulation.rows, {}), options);
  add_results(section, resolved, simulation.rows);
  return to_html({.sections = {section}});
}

std::string html_report(const std::vector<Validation>& validations, const ReportOptions& options) {
  using namespace validation;
  Page page{.heading = {"Validation of " + counted(validations.size(), "scenario"),
                        overall_verdict(validations), summary_in_words(validations)},
            .summary = summary_table(validations)};
  for (const Validation& each : validations) {
    page.sections.push_back(validation_section(each, options));
  }
  return to_html(page);
}

}  // namespace switchq

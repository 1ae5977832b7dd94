#include "output/text.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "internal/features.hpp"
#include "output/row_tables.hpp"
#include "output/words.hpp"

namespace switchq::validation {
namespace {

constexpr std::size_t screenful = 48;

/// A short table has these first, then what the scenario expects, then the usual ones.
constexpr Metric headline_metrics[] = {Metric::loss_probability, Metric::mean_number,
                                       Metric::mean_sojourn, Metric::mean_wait,
                                       Metric::idle_probability};
constexpr Metric usual_metrics[] = {Metric::push_out_probability,
                                    Metric::abandonment_probability,
                                    Metric::wait_probability,
                                    Metric::serving_probability,
                                    Metric::switching_probability,
                                    Metric::mean_volume,
                                    Metric::busy_period_mean,
                                    Metric::traffic,
                                    Metric::throughput,
                                    Metric::busy_period_variance,
                                    Metric::sojourn_quantile,
                                    Metric::busy_period_lst};

/// Whole metrics that fit on a screen.
template <class Row>
std::set<Metric> metrics_to_show(const Scenario& scenario, const std::vector<Row>& rows) {
  std::map<Metric, std::size_t> sizes;
  std::set<Metric> informative;
  for (const Row& row : rows) {
    ++sizes[row.quantity.metric];
    if (row.value != 0.0) informative.insert(row.quantity.metric);
  }
  std::vector<Metric> wanted = scenario.run.target;
  // No loss seen is news where loss is possible: the interval bounds it.
  using enum scenarios::Feature;
  const bool limited = scenarios::features_of(scenario).has_any(
      {volume_limit, capacity, class_capacity, class_volume_limit, volume_threshold});
  if (limited) informative.insert(Metric::loss_probability);
  const auto is_informative = [&](Metric metric) { return informative.contains(metric); };
  std::ranges::copy_if(headline_metrics, std::back_inserter(wanted), is_informative);
  for (const Expected& expected : scenario.expected) wanted.push_back(expected.quantity.metric);
  std::ranges::copy_if(usual_metrics, std::back_inserter(wanted), is_informative);

  std::set<Metric> shown;
  std::size_t lines = 0;
  for (const Metric metric : wanted) {
    if (lines > 0 && lines + sizes[metric] > screenful) continue;
    if (shown.insert(metric).second) lines += sizes[metric];
  }
  return shown;
}

template <class Row>
std::string rows_text(const Scenario& scenario, std::vector<Row> rows, bool all) {
  if (all || rows.size() <= screenful) return aligned(row_table(scenario, rows));
  const std::set<Metric> shown = metrics_to_show(scenario, rows);
  std::vector<std::string_view> hidden;
  const auto left_out = std::erase_if(rows, [&](const Row& row) {
    if (shown.contains(row.quantity.metric)) return false;
    const std::string_view name = to_string(row.quantity.metric);
    if (hidden.empty() || hidden.back() != name) hidden.push_back(name);
    return true;
  });
  const std::string hint = fmt::format("--all or --metrics NAME shows {}: {}.",
                                       counted(left_out, "more row"), fmt::join(hidden, ", "));
  return stacked({aligned(row_table(scenario, rows)), left_out > 0 ? paragraph(hint) : ""});
}

/// The table's first screenful.
std::string abridged(Table table, bool all) {
  if (all || table.rows.size() <= screenful) return aligned(std::move(table));
  const std::size_t more = table.rows.size() - screenful;
  table.rows.resize(screenful);
  return aligned(std::move(table)) + fmt::format("... and {} more, which --all shows.\n", more);
}

std::string verdict_line(Verdict verdict, std::string_view subject) {
  std::string name(to_string(verdict));
  for (char& c : name) c = c == '_' ? ' ' : static_cast<char>(c - 'a' + 'A');
  return paragraph(fmt::format("{}: {}", name, subject));
}

std::string compared_rows_text(const Validation& validation, bool all) {
  if (all) {
    std::vector<Compared> rows = validation.rows;
    std::vector<Compared> worst = worst_of_each_metric(rows);
    if (!worst.empty()) {
      const auto place = std::ranges::find(rows, worst.front().quantity, &Compared::quantity);
      std::rotate(rows.begin(), place, place + 1);
    }
    return aligned(row_table(validation.scenario, rows));
  }
  const std::vector<Compared> worst = worst_of_each_metric(validation.rows);
  if (worst.empty()) return rows_text(validation.scenario, validation.simulation.rows, false);
  return "The worst row of each metric (--all shows every row). A gap above 1 is a "
         "disagreement.\n" +
         aligned(row_table(validation.scenario, worst));
}

std::string timed_run(const Scenario& scenario, const Simulation& simulation) {
  return fmt::format("Simulated {}, in {} s.", run_in_words(scenario, simulation),
                     number(simulation.seconds, 2));
}

std::string run_line(const Validation& validation) {
  const auto held = std::ranges::count(validation.identities, Verdict::agree, &Identity::verdict);
  const auto open =
      std::ranges::count(validation.identities, Verdict::inconclusive, &Identity::verdict);
  return paragraph(fmt::format(
             "{} of {} passed{}.", held, counted(validation.identities.size(), "identity check"),
             open > 0 ? fmt::format(", and {} rested on unreliable estimates", open) : "")) +
         paragraph(timed_run(validation.scenario, validation.simulation));
}

std::string validation_text(const Validation& validation, std::string_view subject, bool all) {
  return stacked({verdict_line(validation.verdict, subject) + paragraph(validation.reason),
                  compared_rows_text(validation, all),
                  abridged(expected_table(validation, all), all),
                  abridged(identity_table(validation, all), all),
                  run_line(validation) + notes_text(notes_of(validation))});
}

}  // namespace

std::string text(const Scenario& scenario, const Solution& solution, bool all) {
  return stacked({paragraph(scenario.name) + paragraph(solution_in_words(solution)),
                  rows_text(scenario, solution.rows, all),
                  notes_text(notes_of(scenario, solution.notes))});
}

std::string text(const Scenario& scenario, const Simulation& simulation, bool all) {
  return stacked({paragraph(scenario.name) + paragraph(timed_run(scenario, simulation)) +
                      paragraph(ending_in_words(simulation.ending)),
                  rows_text(scenario, simulation.rows, all),
                  notes_text(notes_of(scenario, simulation.notes))});
}

std::string text(const std::vector<Validation>& validations, bool all) {
  if (validations.size() == 1) {
    return validation_text(validations.front(), name_of(validations.front()), all);
  }
  std::vector<std::string> blocks = {
      verdict_line(overall_verdict(validations), summary_in_words(validations)),
      aligned(summary_table(validations))};
  for (const Validation& each : validations) {
    if (all || each.verdict != Verdict::agree) {
      blocks.push_back(validation_text(each, label(each), all));
    } else if (const auto notes = notes_of(each.scenario, {}); !notes.empty()) {
      blocks.push_back(paragraph(label(each)) + notes_text(notes));
    }
  }
  return stacked(blocks);
}

}  // namespace switchq::validation

#include "output/row_tables.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/words.hpp"
#include "rows.hpp"

namespace switchq::validation {
namespace {

using Cells = std::vector<std::string>;
constexpr auto numeric = Table::Align::right;
const std::string no_value = "-";

Table quantity_table(const std::vector<Table::Column>& more) {
  Table table{.columns = {{"metric"}, {"class"}, {"at", numeric}}};
  table.columns.insert(table.columns.end(), more.begin(), more.end());
  return table;
}

std::string class_cell(const Scenario& scenario, std::optional<std::size_t> index) {
  return index ? scenario.classes.at(*index).name : "";
}

/// `more` has the cells after `at`, but for the unit.
void add_row(Table& table, const Scenario& scenario, const Quantity& quantity, const Cells& more) {
  Cells cells = {std::string(to_string(quantity.metric)),
                 class_cell(scenario, quantity.customer_class),
                 with_unit(at_in_words(quantity.at), unit_of_argument(scenario, quantity.metric))};
  cells.insert(cells.end(), more.begin(), more.end());
  const auto unit = std::ranges::find(table.columns, "unit", &Table::Column::title);
  cells.insert(cells.begin() + (unit - table.columns.begin()), unit_of(scenario, quantity.metric));
  table.rows.push_back(std::move(cells));
}

double half_of(Interval interval) { return (interval.high - interval.low) / 2; }

std::string value_cell(const Estimate& row) {
  return row.value ? rounded(*row.value, half_of(row.interval)) : no_value;
}

std::string interval_cell(const Estimate& row) {
  return row.value && !is_exact(row) ? interval_in_words(row.interval) : "";
}

std::string value_cell(const Computed& row, double coarsest_error = 0) {
  return row.value ? rounded(*row.value, std::max(row.error_estimate, coarsest_error)) : no_value;
}

std::string simulated_cell(const Compared& row) {
  return row.estimate ? value_cell(*row.estimate) : "";
}

/// Rounded like the estimate, so that the two can be compared digit by digit.
std::string exact_cell(const Compared& row) {
  if (!row.exact) return "";
  if (!row.discrepancy) return row.exact->value ? number(*row.exact->value, 7) : no_value;
  const double error = std::abs(*row.exact->value) / 100;
  return value_cell(*row.exact, std::min(half_of(row.estimate->interval), error));
}

std::string gap_cell(const Compared& row) {
  if (!row.discrepancy) return "";
  const double gap = *row.discrepancy;
  return gap < 100 ? fmt::format("{:.2f}", gap) : number(gap, 3);
}

std::string exact_title(const std::vector<Compared>& rows) {
  const auto is_approximate = [](const Compared& row) {
    return row.exact && is_approximation(row.exact->method);
  };
  return std::ranges::any_of(rows, is_approximate) ? "approximation" : "exact";
}

}  // namespace

Table row_table(const Scenario& scenario, const std::vector<Computed>& rows) {
  Table table =
      quantity_table({{"value", numeric}, {"error", numeric}, {"unit"}, {"method"}, {"note"}});
  for (const Computed& row : rows) {
    add_row(table, scenario, row.quantity,
            {value_cell(row), row.value ? number(row.error_estimate, 1) : "",
             std::string(to_string(row.method)), note_of(row)});
  }
  return table;
}

Table row_table(const Scenario& scenario, const std::vector<Estimate>& rows) {
  Table table =
      quantity_table({{"value", numeric}, {interval_title(scenario)}, {"unit"}, {"note"}});
  for (const Estimate& row : rows) {
    add_row(table, scenario, row.quantity, {value_cell(row), interval_cell(row), row.note});
  }
  return table;
}

Table row_table(const Scenario& scenario, const std::vector<Compared>& rows) {
  Table table = quantity_table({{"simulated", numeric},
                                {interval_title(scenario)},
                                {exact_title(rows), numeric},
                                {"unit"},
                                {"gap", numeric},
                                {"verdict"},
                                {"note"}});
  for (const Compared& row : rows) {
    add_row(table, scenario, row.quantity,
            {simulated_cell(row), row.estimate ? interval_cell(*row.estimate) : "", exact_cell(row),
             gap_cell(row), std::string(to_string(row.verdict)), note_of(row)});
  }
  return table;
}

std::vector<Compared> worst_of_each_metric(const std::vector<Compared>& rows) {
  std::vector<Compared> worst;
  for (const Compared& row : rows) {
    const bool always_zero = row.discrepancy == 0.0 && row.family_interval->high == 0;
    if (row.verdict == Verdict::no_reference || (always_zero && row.verdict == Verdict::agree))
      continue;
    if (worst.empty() || worst.back().quantity.metric != row.quantity.metric) {
      worst.push_back(row);
    } else if (is_worse(row, worst.back())) {
      worst.back() = row;
    }
  }
  std::ranges::stable_sort(worst, is_worse);
  return worst;
}

Table expected_table(const Validation& validation, bool all) {
  Table table = quantity_table({{"expected", numeric},
                                {exact_title(validation.rows), numeric},
                                {"simulated", numeric},
                                {"unit"},
                                {"outcome"}});
  for (const Compared& row : validation.rows) {
    for (const CheckedValue& check : row.expected) {
      if (!all && check.verdict == Verdict::agree && !check.expected.misprint) continue;
      const bool solved_here = row.exact && !validation.reference;
      add_row(
          table, validation.scenario, row.quantity,
          {number(check.expected.value, 13),
           solved_here ? value_cell(*row.exact, check.expected.tolerance) : "", simulated_cell(row),
           (check.expected.misprint ? "misprint, " : "") + outcome(check)});
    }
  }
  return table;
}

Table identity_table(const Validation& validation, bool all) {
  Table table{.columns = {{"identity"},
                          {"class"},
                          {"left", numeric},
                          {"right", numeric},
                          {"allowed", numeric},
                          {"verdict"}}};
  for (const Identity& identity : validation.identities) {
    if (!all && identity.verdict == Verdict::agree) continue;
    table.rows.push_back({std::string(to_string(identity.law)),
                          class_cell(validation.scenario, identity.customer_class),
                          rounded(identity.left, identity.allowed),
                          rounded(identity.right, identity.allowed), number(identity.allowed, 2),
                          std::string(to_string(identity.verdict))});
  }
  return table;
}

Table summary_table(const std::vector<Validation>& validations) {
  Table table{
      .columns = {
          {"scenario"}, {"verdict"}, {"method"}, {"rows", numeric}, {"worst gap", numeric}}};
  for (const Validation& each : validations) {
    const auto worst = std::ranges::min_element(each.rows, is_worse);
    table.rows.push_back({label(each), std::string(to_string(each.verdict)),
                          methods_in_words(each.solution.rows),
                          std::to_string(std::ranges::count_if(each.rows, is_tested)),
                          worst == each.rows.end() ? "" : gap_cell(*worst)});
  }
  return table;
}

std::string summary_in_words(const std::vector<Validation>& validations) {
  std::vector<std::string> parts;
  for (const Verdict verdict :
       {Verdict::disagree, Verdict::inconclusive, Verdict::no_reference, Verdict::agree}) {
    if (const auto count = std::ranges::count(validations, verdict, &Validation::verdict)) {
      parts.push_back(fmt::format("{} {}", count, to_string(verdict)));
    }
  }
  return fmt::format("Of {}: {}.", counted(validations.size(), "scenario"), fmt::join(parts, ", "));
}

std::string name_of(const Validation& validation) {
  return validation.scenario.name.empty() ? label(validation) : validation.scenario.name;
}

std::string label(const Validation& validation) {
  return validation.file.empty() ? title(validation.scenario) : validation.file;
}

}  // namespace switchq::validation

#include "study/output.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/records.hpp"
#include "output/row_tables.hpp"
#include "output/words.hpp"
#include "study/points.hpp"

namespace switchq {
namespace studies {
namespace {

using namespace validation;
using Cells = std::vector<std::string>;

constexpr std::size_t values_around_answer = 4;
constexpr std::size_t few_notes = 4;

/// A number, true or false, null, or a list. Words and distributions stay text.
Json varied_value(const std::string& text) {
  if (const std::optional<double> number = as_number(text)) return *number;
  Json parsed = Json::parse(text, nullptr, /*allow_exceptions=*/false);
  return parsed.is_null() || parsed.is_boolean() || parsed.is_array() ? parsed : Json(text);
}

Json point_fields(const StudyPoint& point) {
  Json fields = Json::object();
  for (const auto& [path, text] : point.values) fields[path] = varied_value(text);
  return fields;
}

/// A row has its point as one field for JSON, and as a field for each path for CSV.
Json row_records(const Study& study, bool flat) {
  Json rows = Json::array();
  for (const StudyPoint& point : study.points) {
    for (const Compared& row : point.rows) {
      Json& fields = rows.emplace_back(point_fields(point));
      if (!flat) fields = Json::object({{"point", fields}});
      fields.update(record(point.scenario, row));
      fields["ending"] = ending_name(point.ending);
    }
  }
  return rows;
}

std::string estimators(const Study& study) {
  std::set<std::string> names;
  for (const StudyPoint& point : study.points) names.insert(point.estimator);
  names.erase("");
  return fmt::to_string(fmt::join(names, ", "));
}

Json study_document(const Study& study) {
  Json result = {{"format", 1}, {"summary", study.summary}};
  if (const auto& found = study.found) {
    result["found"] = {{"value", or_null(found->value)},
                       {"low", or_null(found->low)},
                       {"high", or_null(found->high)},
                       {"fails_again", found->fails_again},
                       {"sufficient", or_null(found->sufficient)}};
  }
  result.update(document(study.scenario, {study.arrivals, study.seconds, estimators(study),
                                          study.engine, study.threads, study.ranks}));
  result["run"]["ending"] = ending_name(study.ending);
  result["run"]["resumed"] = study.resumed;
  result["notes"] = study_notes(study);
  result["results"] = row_records(study, false);
  return result;
}

std::string role_in_answer(const Study& study, const StudyPoint& point) {
  const Found& found = *study.found;
  const double value = as_number(point.values.front().value).value_or(0);
  const auto* search = std::get_if<Search>(&study.scenario.study);
  const bool largest = search != nullptr && search->goal == Goal::largest;
  if (value == found.sufficient) return largest ? "<- last to suffice" : "<- first to suffice";
  return std::ranges::binary_search(found.fails_again, value) ? "fails again" : "";
}

/// The points around the answer (or the last ones, without one), and the nearest to fail again.
std::vector<const StudyPoint*> points_to_show(const Study& study, bool all) {
  const auto index_at = [&](double value) -> std::size_t {
    return std::ranges::count_if(study.points, [&](const StudyPoint& point) {
      return as_number(point.values.front().value) < value;
    });
  };
  const Found found = study.found.value_or(Found{});
  const std::optional<double> centre = found.sufficient ? found.sufficient : found.value;
  const std::size_t answer = centre ? index_at(*centre) : study.points.size();
  std::size_t relapse = answer;
  if (const std::vector<double>& again = found.fails_again; !again.empty()) {
    relapse = index_at(again.front() > centre ? again.front() : again.back());
  }
  std::vector<const StudyPoint*> shown;
  for (std::size_t i = 0; i < study.points.size(); ++i) {
    const bool near = std::max(i, answer) - std::min(i, answer) <= values_around_answer;
    if (all || !study.found || near || i == relapse) shown.push_back(&study.points[i]);
  }
  return shown;
}

/// Empties a column, which is then left out.
void clear_column(Table& table, std::string_view title, std::string_view only = {}) {
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    if (table.columns[column].title != title) continue;
    for (Cells& cells : table.rows) {
      if (only.empty() || cells[column] == only) cells[column].clear();
    }
  }
}

std::string run_line(const Study& study) {
  std::string text = fmt::format("Took {} s.", number(study.seconds, 2));
  if (study.arrivals > 0) {
    text += fmt::format(" Simulated {}, seed {}.", counted(study.arrivals, "arrival"),
                        study.scenario.run.seed);
  }
  if (study.resumed > 0)
    text += fmt::format(" Resumed from {}.", counted(study.resumed, "stored result"));
  return paragraph(text);
}

std::string study_text(const Study& study, bool all) {
  const Table table = study_table(study, all);
  const bool abridged = points_to_show(study, all).size() < study.points.size();
  return stacked({paragraph(fmt::format("{}: {}", title(study.scenario), study.summary)),
                  table.rows.empty() ? "" : aligned(table),
                  (abridged ? "--all shows every value that was tried.\n" : "") + run_line(study) +
                      notes_text(study_notes(study, all))});
}

}  // namespace

Table study_table(const Study& study, bool all) {
  if (study.points.empty()) return {};
  Table table = row_table(study.points.front().scenario, std::vector<Compared>{});
  table.columns.insert(table.columns.end() - 1, {""});
  for (std::size_t i = 0; const Override& varied : study.points.front().values) {
    const bool numeric = std::ranges::any_of(study.points, [&](const StudyPoint& point) {
      return as_number(point.values[i].value).has_value();
    });
    table.columns.insert(
        table.columns.begin() + i++,
        {titled(varied.path, numeric ? unit_of_path(study.scenario, varied.path) : ""),
         numeric ? Table::Align::right : Table::Align::left});
  }

  std::multimap<Quantity, Cells> curves;
  for (const StudyPoint* point : points_to_show(study, all)) {
    const Table rows = row_table(point->scenario, point->rows);
    for (Table::Column& column : table.columns) {
      const bool holds_here =
          std::ranges::count(rows.columns, column.title, &Table::Column::title) > 0;
      if (!holds_here && column.title.ends_with("% interval")) column.title = "interval";
    }
    for (std::size_t i = 0; i < rows.rows.size(); ++i) {
      Cells cells;
      for (const Override& varied : point->values) cells.push_back(varied.value);
      cells.insert(cells.end(), rows.rows[i].begin(), rows.rows[i].end());
      const std::string cut_short =
          point->ending == Ending::complete ? "" : std::string(ending_name(point->ending));
      const std::string role = study.found ? role_in_answer(study, *point) : "";
      cells.insert(cells.end() - 1, role.empty() ? cut_short : role);
      curves.emplace(point->rows[i].quantity, std::move(cells));
    }
  }
  for (auto& [quantity, cells] : curves) table.rows.push_back(std::move(cells));
  clear_column(table, "gap");
  clear_column(table, "verdict", to_string(Verdict::no_reference));
  return table;
}

std::vector<std::string> study_notes(const Study& study, bool all) {
  std::vector<std::string> in_order;
  std::map<std::string, std::vector<const StudyPoint*>> places;
  for (const StudyPoint& point : study.points) {
    for (const std::string& note : point.notes) {
      if (places[note].empty()) in_order.push_back(note);
      places[note].push_back(&point);
    }
  }
  std::vector<std::string> notes = notes_of(study.scenario, study.notes);
  const std::size_t shown = all ? in_order.size() : std::min(in_order.size(), few_notes);
  for (std::size_t i = 0; i < shown; ++i) {
    const auto& points = places[in_order[i]];
    std::string place = label(points.front()->values);
    if (points.size() > 1) place += " and " + counted(points.size() - 1, "other point");
    if (points.size() == study.points.size()) place = "every point";
    notes.push_back(fmt::format("At {}: {}", place, in_order[i]));
  }
  if (shown < in_order.size()) {
    notes.push_back(fmt::format("--all shows {} on single points.",
                                counted(in_order.size() - shown, "more note")));
  }
  return notes;
}

}  // namespace studies

std::string render(const Study& study, Format format) {
  if (format == Format::json) return validation::json_text(studies::study_document(study));
  if (format != Format::csv) return studies::study_text(study, format == Format::full_text);
  return validation::csv_text(studies::row_records(study, true),
                              validation::record({}, Compared{}));
}

}  // namespace switchq

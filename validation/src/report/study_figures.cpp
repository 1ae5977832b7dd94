#include <algorithm>
#include <limits>
#include <map>
#include <set>

#include <fmt/format.h>

#include "output/words.hpp"
#include "report/figures.hpp"
#include "study/bounds.hpp"
#include "study/points.hpp"

namespace switchq::validation {
namespace {

constexpr std::size_t most_figures = 24;
constexpr std::size_t most_chart_lanes = 64;

using studies::as_number;

/// Of the varied paths that take only numbers, the one with the most.
std::optional<std::size_t> horizontal_path(const std::vector<StudyPoint>& points) {
  std::optional<std::size_t> best;
  std::size_t most = 0;
  for (std::size_t path = 0; path < points.front().values.size(); ++path) {
    std::set<std::optional<double>> values;
    for (const StudyPoint& point : points) values.insert(as_number(point.values[path].value));
    if (!values.contains(std::nullopt) && values.size() > most) {
      best = path;
      most = values.size();
    }
  }
  return best;
}

/// "classes.bulk.arrival_rate" as "arrival rate of bulk".
std::string path_in_words(std::string path) {
  constexpr std::string_view classes = "classes.";
  std::string owner;
  if (const auto end = path.find('.', classes.size());
      path.starts_with(classes) && end != std::string::npos) {
    owner = path.substr(classes.size(), end - classes.size());
    owner = owner == "*" ? " of each class" : " of " + class_in_words(owner);
    path.erase(0, end + 1);
  }
  std::ranges::replace_if(
      path, [](char c) { return c == '_' || c == '.'; }, ' ');
  return path + owner;
}

/// "volume_limit 20", "resume", "push_out" or "no volume_threshold".
std::string value_in_words(const Override& varied) {
  const auto& [path, value] = varied;
  std::string key = path.substr(path.rfind('.') + 1);
  if (value == "true") return key;
  if (value == "false" || value == "null") return "no " + key;
  return as_number(value) ? key + " " + value : value;
}

/// The point's values but for the one at `skipped`.
std::string setting_in_words(const StudyPoint& point, std::optional<std::size_t> skipped) {
  std::string words;
  for (std::size_t i = 0; i < point.values.size(); ++i) {
    if (i != skipped) words += (words.empty() ? "" : ", ") + value_in_words(point.values[i]);
  }
  return words;
}

/// Shares of arrivals, which often span many powers of ten.
constexpr Metric loss_metrics[] = {
    Metric::blocking_probability,    Metric::preemption_loss_probability,
    Metric::loss_probability,        Metric::push_out_probability,
    Metric::abandonment_probability, Metric::volume_loss_probability};

/// The series of one figure.
struct Group {
  /// Without a class if the series are told apart by class.
  Quantity quantity;
  std::string title;
  /// The class, if all series are of one and the system has others.
  std::string whose;
  std::vector<Series> series;
};

Series& series_named(std::vector<Series>& all, const std::string& label) {
  const auto found = std::ranges::find(all, label, &Series::label);
  return found != all.end() ? *found : all.emplace_back(Series{label});
}

/// Series are told apart by the other varied values if there are any, and otherwise by class.
std::vector<Group> groups_of(const Study& study, std::optional<std::size_t> horizontal) {
  const std::size_t classes = study.scenario.classes.size();
  const std::vector<std::size_t> drawn = classes_to_draw(classes);
  std::map<Quantity, Group> groups;
  for (std::size_t i = 0; i < study.points.size(); ++i) {
    const StudyPoint& point = study.points[i];
    const std::string setting =
        horizontal && !study.found ? setting_in_words(point, horizontal) : "";
    const double x =
        horizontal ? *as_number(point.values[*horizontal].value) : static_cast<double>(i);
    for (const Compared& row : point.rows) {
      const auto [metric, k, at] = row.quantity;
      if (k && !study.found && std::ranges::count(drawn, *k) == 0) continue;
      const std::string whose = classes == 1 ? ""
                                : k          ? class_in_words(point.scenario.classes.at(*k).name)
                                             : "all classes";
      const bool by_class = setting.empty() && !study.found;
      // With one class, the class's row repeats the system's.
      if (classes == 1 && k && !study.found &&
          point.rows.end() !=
              std::ranges::find(point.rows, Quantity{metric, {}, at}, &Compared::quantity))
        continue;

      const Quantity shown{metric, by_class ? std::nullopt : k, at};
      Group& group = groups[shown];
      group.quantity = shown;
      group.whose = by_class || whose.empty() ? "" : ", " + whose;
      group.title = quantity_in_words(study.scenario, {metric, {}, at}) + group.whose;
      add_point(series_named(group.series, by_class ? whose : setting), x, row);
    }
  }
  std::vector<Group> result;
  result.reserve(groups.size());
  for (auto& [quantity, group] : groups) result.push_back(std::move(group));
  return result;
}

AxisSpec value_axis(const Scenario& scenario, const Group& group) {
  const Metric metric = group.quantity.metric;
  std::string title(to_string(metric));
  std::ranges::replace(title, '_', ' ');
  const std::vector<double> values = values_of(group.series);
  const bool any_positive = std::ranges::any_of(values, [](double value) { return value > 0; });
  return {shortened(titled(title, unit_of(scenario, metric)) + group.whose, 36),
          std::ranges::count(loss_metrics, metric) > 0 && any_positive ? Scale::logarithmic
                                                                       : scale_for(values)};
}

/// Logarithmic for values that spread widely and crowd at the low end.
Scale horizontal_scale(const Study& study, std::size_t path) {
  std::vector<double> values;
  for (const StudyPoint& point : study.points)
    values.push_back(*as_number(point.values[path].value));
  std::ranges::sort(values);
  const bool crowded = values[values.size() / 2] < values.back() / 5;
  return crowded ? scale_for(values) : Scale::linear;
}

void mark_bounds(Plot& plot, const Search& search, const Quantity& quantity) {
  for (const studies::Bound& bound : studies::bounds_of(search)) {
    if (bound.quantity != quantity || bound.limit <= 0) continue;
    plot.levels.push_back({bound.limit, "bound " + number(bound.limit)});
    // Far below the bound, the curve would only squeeze the part that matters.
    plot.y.floor = bound.limit * 1e-6;
  }
}

void mark_answer(Plot& plot, const Found& found) {
  const std::optional<double> value = found.sufficient ? found.sufficient : found.value;
  if (!value) return;
  plot.answer = {*value, (found.sufficient ? "answer " : "estimate ") + number(*value, 10)};
  if (found.low != found.high) {
    plot.answer->range = {found.low.value_or(0),
                          found.high.value_or(std::numeric_limits<double>::max())};
    plot.answer->label += ", with its range";
  }
}

Figure plot_figure(const Study& study, std::size_t path, Group group, const Key& key) {
  for (Series& series : group.series) {
    std::ranges::sort(series.exact, {}, &Point::x);
    std::ranges::sort(series.simulated, {}, &Sample::x);
  }
  const std::string& varied = study.points.front().values[path].path;
  Plot plot{
      .x = {shortened(titled(path_in_words(varied), unit_of_path(study.scenario, varied)), 48),
            horizontal_scale(study, path)},
      .y = value_axis(study.scenario, group),
      .series = std::move(group.series),
      .key = key};
  if (const auto* search = std::get_if<Search>(&study.scenario.study); search && study.found) {
    mark_bounds(plot, *search, group.quantity);
    mark_answer(plot, *study.found);
  }
  return {group.title,
          fmt::format("Against {}. Lines join the points that were worked out.", varied),
          to_svg(plot, group.title)};
}

Figure chart_figure(const Study& study, const Group& group, const Key& key) {
  Chart chart{.value = value_axis(study.scenario, group),
              .series = group.series,
              .key = key,
              .blank = "no value"};
  for (const StudyPoint& point : study.points) chart.names.push_back(setting_in_words(point, {}));
  return {group.title, "For each point of the study.", to_svg(chart, group.title)};
}

}  // namespace

std::vector<Figure> study_figures(const Study& study, const Key& key) {
  if (study.points.empty()) return {};
  const std::optional<std::size_t> horizontal = horizontal_path(study.points);
  if (!horizontal && study.points.size() > most_chart_lanes) return {};
  const std::size_t classes = study.scenario.classes.size();
  std::vector<Figure> figures;
  for (const Group& group : groups_of(study, horizontal)) {
    // More series than there are styles go on in further figures.
    for (std::size_t next = 0; next < group.series.size() && figures.size() < most_figures;) {
      Group part{group.quantity, group.title, group.whose};
      for (; next < group.series.size() && part.series.size() < std::size(styles); ++next) {
        if (values_of({group.series[next]}).empty()) continue;
        const Style style = styles[part.series.size()];
        part.series.emplace_back(group.series[next]).style = style;
      }
      if (part.series.empty()) continue;
      figures.push_back(horizontal ? plot_figure(study, *horizontal, part, key)
                                   : chart_figure(study, part, key));
      if (!study.found)
        figures.back().caption += classes_shown(classes_to_draw(classes).size(), classes);
    }
  }
  return figures;
}

}  // namespace switchq::validation

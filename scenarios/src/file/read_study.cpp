#include <cmath>

#include <fmt/format.h>

#include "file/read.hpp"
#include "limits.hpp"
#include "model/require.hpp"
#include "text/numbers.hpp"

namespace switchq::scenarios {
namespace {

double range_bound(const Field& field) {
  const double value = field.number();
  require_between(value, -limits::largest_magnitude, limits::largest_magnitude, field.place());
  if (value != 0) require_positive(std::abs(value), field.place());
  return value;
}

std::vector<std::string> read_range(const Field& field) {
  const Record range(field, {"from", "to", "step"});
  const double from = range_bound(range["from"]);
  const double to = range_bound(range["to"]);
  const double step = range_bound(range["step"]);
  if (step == 0 || (to - from) / step < 0) {
    range["step"].refuse(fmt::format("is {}, which never leads from {} to {}", step, from, to));
  }
  const double points = std::floor((to - from) / step) + 1;
  if (points > static_cast<double>(limits::sweep_points)) {
    field.refuse(fmt::format("makes {} points; the limit is {}", points, limits::sweep_points));
  }
  std::vector<std::string> values;
  for (const double value : decimal_range(from, to, step))
    values.push_back(fmt::format("{}", value));
  return values;
}

std::vector<std::string> read_axis(const Field& field) {
  if (field.node().is(Node::Kind::map)) return read_range(field);
  std::vector<std::string> values;
  for (const Field& item : field.items()) values.push_back(to_yaml(item.node()));
  return values;
}

Sweep read_sweep(const Record& study) {
  Sweep sweep;
  double points = 1;
  for (const auto& [path, values] : study["vary"].entries()) {
    sweep.vary.push_back({path, read_axis(values)});
    // `resolve` refuses the sweep; more ranges would only take up memory.
    points *= static_cast<double>(sweep.vary.back().values.size());
    if (points == 0 || points > static_cast<double>(limits::sweep_points)) break;
  }
  if (const auto metrics = study.find("metrics")) sweep.metrics = metrics->metrics();
  return sweep;
}

Condition read_condition(const Field& field, const Words& class_names, const Reading& reading) {
  const Record record(field, {"metric", "class", "at", "at_most", "at_least"});
  Condition condition{read_quantity(record, class_names, reading)};
  if (const auto bound = record.find("at_most")) condition.at_most = reading.amount(*bound);
  if (const auto bound = record.find("at_least")) condition.at_least = reading.amount(*bound);
  return condition;
}

Search read_search(const Record& study, const Words& class_names, const Reading& reading) {
  Search search;
  for (const Field& path : study["find"].items()) search.together_with.push_back(path.text());
  if (search.together_with.empty()) study["find"].refuse("must not be empty");
  search.find = search.together_with.front();
  search.together_with.erase(search.together_with.begin());

  const std::vector<double> between = reading.amounts(study["between"]);
  require_entries(between.size(), 2, 2, study.place() / "between");
  search.between = {between[0], between[1]};
  if (const auto goal = study.find("goal")) search.goal = goal->choice<Goal>();
  for (const Field& item : study["such_that"].items()) {
    search.conditions.push_back(read_condition(item, class_names, reading));
  }
  if (search.conditions.empty()) study["such_that"].refuse("must not be empty");
  return search;
}

}  // namespace

decltype(Scenario::study) read_study(const Field& field, const Words& class_names,
                                     const Reading& reading) {
  const Record study(field, {"vary", "metrics", "find", "goal", "between", "such_that"});
  const std::string_view kind = study.one_key_of({"vary", "find"});
  for (const std::string_view key :
       kind == "vary" ? Words{"goal", "between", "such_that"} : Words{"metrics"}) {
    if (const auto stray = study.find(key))
      stray->refuse(fmt::format("does not go with \"{}\"", kind));
  }
  if (kind == "vary") return read_sweep(study);
  return read_search(study, class_names, reading);
}

}  // namespace switchq::scenarios

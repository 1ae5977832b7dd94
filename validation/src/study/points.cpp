#include "study/points.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

namespace switchq::studies {

std::string plain(double value) { return fmt::format("{}", value); }

std::string label(const std::vector<Override>& values) {
  std::string text;
  for (const auto& [path, value] : values) {
    text += fmt::format("{}{}={}", text.empty() ? "" : ", ", path, value);
  }
  return text;
}

StudyPoint point_at(const ScenarioFile& file, std::vector<Override> values) {
  try {
    Scenario scenario = file.with(values).scenario();
    scenario.study = std::monostate{};
    return {.values = std::move(values), .scenario = std::move(scenario)};
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} (at the study's point {})", error.what(), label(values)));
  }
}

void fill(StudyPoint& point, const Record& record, double false_alarm) {
  point.rows = compare(record.estimates, record.exact, false_alarm);
  point.arrivals += record.arrivals;
  point.estimator = record.estimator;
  point.ending = record.ending;
  point.notes = record.notes;
}

Ending worst_ending(const std::vector<StudyPoint>& points) {
  Ending worst = Ending::complete;
  for (const StudyPoint& point : points) worst = std::max(worst, point.ending);
  return worst;
}

}  // namespace switchq::studies

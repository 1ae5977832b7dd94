#include "study/points.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include <fmt/format.h>

namespace switchq::studies {
namespace {

/// Quotes that a value needed inside a list, as "Er(2, 4)" does, are no part of it.
void remove_quotes(std::string& text) {
  const bool quoted = text.starts_with('"') && text.find_first_of("\"\\", 1) + 1 == text.size();
  if (quoted) text = text.substr(1, text.size() - 2);
}

}  // namespace

std::string plain(double value) { return fmt::format("{}", value); }

std::optional<double> as_number(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return {};
  return value;
}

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
    for (Override& varied : values) remove_quotes(varied.value);
    return {.values = std::move(values), .scenario = std::move(scenario)};
  } catch (const InputError& error) {
    if (std::string_view(error.what()).find(label(values)) != std::string_view::npos) throw;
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

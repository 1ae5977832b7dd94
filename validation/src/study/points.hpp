// What sweeps and searches do alike with their points.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <switchq/study.hpp>

#include "study/record.hpp"

namespace switchq::studies {

/// A value as it is written into a scenario: "1000000", "0.25".
std::string plain(double value);

/// Nothing for a name, a list or a distribution.
std::optional<double> as_number(std::string_view text);

/// "volume_limit=30, servers=2".
std::string label(const std::vector<Override>& values);

/// A point that has no results yet. Throws an `InputError` that names it.
StudyPoint point_at(const ScenarioFile& file, std::vector<Override> values);

/// Gives the point the record's rows, judged against each other, in place of any that it had.
void fill(StudyPoint& point, const Record& record, double false_alarm = default_false_alarm);

/// The gravest ending of any point.
Ending worst_ending(const std::vector<StudyPoint>& points);

}  // namespace switchq::studies

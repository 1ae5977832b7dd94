// A study's results for people, for the terminal and the report alike.
#pragma once

#include <string>
#include <vector>

#include <switchq/study.hpp>

#include "output/table.hpp"

namespace switchq::studies {

/// A sweep's rows, curve by curve, or a search's: all of them, or those around its answer.
validation::Table study_table(const Study& study, bool all = true);

/// The study's own notes, then those of its points: all of them, or the first few.
std::vector<std::string> study_notes(const Study& study, bool all = true);

}  // namespace switchq::studies

// The files that a job reads, and the check that it can write its own.
#pragma once

#include <filesystem>

#include <switchq/scenario_file.hpp>

#include "commands.hpp"

namespace switchq::cli {

/// The file with the command line's overrides.
ScenarioFile open_scenario(const Job& job, const std::filesystem::path& file);

/// Throws before any work is done if the report or the trace cannot be written, or would replace
/// a file that the job reads for `scenario`.
void check_outputs(const Job& job, const Scenario& scenario);

}  // namespace switchq::cli

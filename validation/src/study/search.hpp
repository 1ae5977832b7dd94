// The search for the smallest or largest value that suffices.
#pragma once

#include <switchq/study.hpp>

namespace switchq::studies {

Study run_search(const ScenarioFile& file, const Scenario& scenario, const Search& search,
                 const StudyOptions& options);

/// Throws `InputError` if no value in the range gives a valid scenario, as with a misspelt path.
void try_search(const ScenarioFile& file, const Scenario& scenario, const Search& search);

}  // namespace switchq::studies

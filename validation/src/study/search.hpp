// The search for the smallest value that suffices.
#pragma once

#include <switchq/study.hpp>

namespace switchq::studies {

Study run_search(const ScenarioFile& file, const Scenario& scenario, const Search& search,
                 const StudyOptions& options);

}  // namespace switchq::studies

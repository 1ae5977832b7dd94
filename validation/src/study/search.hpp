// The smallest value that suffices: solved where a method applies, and otherwise simulated.
#pragma once

#include <switchq/study.hpp>

namespace switchq::studies {

Study run_search(const ScenarioFile& file, const Scenario& scenario, const Search& search,
                 const StudyOptions& options);

}  // namespace switchq::studies

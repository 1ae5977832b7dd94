// Every combination of the listed values, simulated and, where a method applies, solved.
#pragma once

#include <switchq/study.hpp>

namespace switchq::studies {

Study run_sweep(const ScenarioFile& file, const Scenario& scenario, const Sweep& sweep,
                const StudyOptions& options);

/// Throws `InputError` if the first point is no valid scenario, as with a misspelt path.
void try_sweep(const ScenarioFile& file, const Sweep& sweep);

}  // namespace switchq::studies

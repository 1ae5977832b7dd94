// Every combination of the listed values, simulated and, where a method applies, solved.
#pragma once

#include <switchq/study.hpp>

namespace switchq::studies {

Study run_sweep(const ScenarioFile& file, const Scenario& scenario, const Sweep& sweep,
                const StudyOptions& options);

}  // namespace switchq::studies

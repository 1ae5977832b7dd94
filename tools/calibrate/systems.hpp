// The exactly solvable systems on which intervals and verdicts are calibrated.
#pragma once

#include <string>

namespace switchq::calibrate {

/// It has every metric but blocking.
inline const std::string light_load = R"(
name: light load
classes:
  - {arrival_rate: 0.15, service: 'Er(2, 2)', switchover: Exp(10), volume: Exp(1)}
  - {arrival_rate: 0.15, service: {dist: hyperexponential, probabilities: [0.2, 0.8], rates: [0.5, 2]},
     switchover: 'Er(2, 10)', volume: 2}
preemption: {switchover: repeat, service: loss}
measure: {numbers_up_to: 3, pgf_points: [[0.5, 0.8]], transient_times: [2]}
)";

inline const std::string light_load_finite = R"(
name: light load, finite
classes:
  - {arrival_rate: 0.15, service: 'Er(2, 2)', switchover: Exp(10), volume: 1}
  - {arrival_rate: 0.15, service: Exp(1), switchover: 'Er(2, 10)', volume: 2}
volume_limit: 6
measure: {numbers_up_to: 3}
)";

/// Its traffic coefficient, switchovers included, is 0.95.
inline const std::string heavy_load = R"(
name: load 0.95
classes:
  - {arrival_rate: 0.4, service: Exp(1), switchover: Exp(50), volume: 1}
  - {arrival_rate: 0.5409, service: 'Er(2, 2)', switchover: Exp(50), volume: 1}
measure: {numbers_up_to: 3}
)";

inline const std::string overloaded_finite = R"(
name: overloaded, finite
classes:
  - {arrival_rate: 0.5, service: Exp(1), switchover: Exp(10), volume: 1}
  - {arrival_rate: 1, service: Exp(1), switchover: Exp(10), volume: 2}
volume_limit: 60
measure: {numbers_up_to: 3, lst_points: [0.2, 1], joint_numbers: [[0, 28], [1, 29]]}
)";

}  // namespace switchq::calibrate

// The exactly solvable systems on which intervals and verdicts are calibrated.
#pragma once

#include <string>

namespace switchq::calibrate {

/// It has every metric but those of a limited room.
inline const std::string light_load = R"(
name: light load
classes:
  - {arrival_rate: 0.15, service: 'Er(2, 2)', switchover: Exp(10), volume: Exp(1)}
  - {arrival_rate: 0.15, service: {dist: hyperexponential, probabilities: [0.2, 0.8], rates: [0.5, 2]},
     switchover: 'Er(2, 10)', volume: 2}
preemption: {switchover: repeat, service: loss}
measure: {numbers_up_to: 3, pgf_points: [[0.5, 0.8]], joint_numbers: [[0, 0], [1, 0], [0, 1]], transient_times: [2]}
)";

inline const std::string light_load_finite = R"(
name: light load, finite
classes:
  - {arrival_rate: 0.15, service: 'Er(2, 2)', switchover: Exp(10), volume: 1}
  - {arrival_rate: 0.15, service: Exp(1), switchover: 'Er(2, 10)', volume: 2}
volume_limit: 6
measure: {numbers_up_to: 3, volumes: [2, 4]}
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
measure: {numbers_up_to: 3, lst_points: [0.2, 1], joint_numbers: [[0, 28], [1, 29]], volumes: [56, 58]}
)";

inline const std::string many_servers = R"(
name: 14 servers
classes: [{arrival_rate: 10, service: Exp(1), volume: Exp(1)}]
servers: 14
measure: {numbers_up_to: 10, times: [0.1, 0.5], quantiles: [0.9, 0.99], volumes: [8, 15]}
)";

inline const std::string with_policies = R"(
name: policies
classes:
  - {arrival_rate: 0.3, service: 'Er(2, 3)', switchover: Exp(5), volume: 2, patience: Exp(0.3)}
  - {arrival_rate: 0.4, service: Exp(1), switchover: Exp(4), volume: 1, patience: Exp(0.1)}
volume_limit: 6
push_out: true
idle: stay
measure: {numbers_up_to: 2, volumes: [2, 4]}
)";

inline const std::string bursty = R"(
name: MMPP and batches
classes:
  - arrivals: {process: mmpp, rates: [0.1, 1.2], generator: [[-0.05, 0.05], [0.2, -0.2]]}
    service: 'Er(2, 4)'
    switchover: Exp(10)
    volume: 1
  - arrival_rate: 0.12
    batch: {dist: discrete, values: [1, 4], probabilities: [0.5, 0.5]}
    service: Exp(1)
    volume: 2
volume_limit: 12
measure: {numbers_up_to: 3, volumes: [3, 8]}
)";

/// It has no regeneration points.
inline const std::string two_renewals = R"(
name: two renewals
classes:
  - {arrivals: {process: renewal, gap: 'Er(3, 1)'}, service: Exp(1.5), volume: 1}
  - {arrivals: {process: renewal, gap: 'Er(2, 0.8)'}, service: Exp(1), volume: 1}
capacity: 5
measure: {numbers_up_to: 3, volumes: [1, 3]}
)";

}  // namespace switchq::calibrate

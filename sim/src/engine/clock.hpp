// The order of events at one instant: ends, then departures of the impatient, then arrivals.
#pragma once

#include <limits>

namespace switchq::sim {

inline constexpr double never = std::numeric_limits<double>::infinity();

/// Constant gaps, services and patiences make ties that rounding must not decide: 0.1 + 0.2 is not
/// 0.3. So an event is held to be due a little late, by its rank, though it happens at its own time
/// or at that of the event before it. This relative delay outweighs the rounding of 256 sums.
inline constexpr double instant = 0x1p-45;

inline double due_as_deadline(double time) { return time * (1 + instant); }
inline double due_as_arrival(double time) { return time * (1 + 2 * instant); }

}  // namespace switchq::sim

// Arrival processes and measured pairs, from and to their maps in a scenario file.
#pragma once

#include <switchq/scenario.hpp>

#include "file/json.hpp"
#include "file/reading.hpp"

namespace switchq::scenarios {

/// Sets `arrivals`. For a log it also sets `service` and `volume`, where it gives them.
void read_arrivals(const Field& field, const Reading& reading, CustomerClass& customers);
Json write_arrivals(const Arrivals& arrivals);

MarkedArrivals read_marked_arrivals(const Field& field);
Json write_marked_arrivals(const MarkedArrivals& process);

/// Sets `pairs`, and for a file `service` and `volume` too.
void read_pairs(const Field& field, const Reading& reading, CustomerClass& customers);
Json write_pairs(const Pairs& pairs);

}  // namespace switchq::scenarios

// Reading, checking and writing a distribution of any family.
#pragma once

#include <switchq/distribution.hpp>

#include "file/json.hpp"
#include "file/reading.hpp"

namespace switchq::scenarios {

Distribution read_distribution(const Field& field, const Reading& reading);

/// Checks the parameters and puts them in normal form: probabilities add up to 1, impossible
/// outcomes are dropped, mixtures are flat, and a family without spread becomes `Deterministic`.
void resolve_distribution(Distribution& distribution, const Place& place);

Json write_distribution(const Distribution& distribution);

}  // namespace switchq::scenarios

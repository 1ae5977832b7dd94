// What becomes of the classes above one that is unstable.
#pragma once

#include <cstddef>
#include <optional>

#include <switchq/scenario.hpp>

namespace switchq::sim {

/// A stable system in whose long run the classes above `saturated` behave as they do in `scenario`,
/// if there is one. It keeps that class, with a long but finite queue, if it can delay them.
std::optional<Scenario> system_above(const Scenario& scenario, std::size_t saturated);

}  // namespace switchq::sim

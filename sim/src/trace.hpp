// The events of a run, written out for people.
#pragma once

#include <switchq/simulate.hpp>

#include "engine/model.hpp"

namespace switchq::sim {

/// Ends early if no event is due any more, as when a log runs out.
std::vector<TraceEvent> trace_model(const Model& model, const StreamKey& key, std::size_t events);

}  // namespace switchq::sim

// Picks the engine for a model.
#pragma once

#include "engine/parallel_service.hpp"
#include "engine/regeneration.hpp"
#include "engine/single_server_events.hpp"

namespace switchq::sim {

/// Calls `work` with an empty system of the kind that the model needs.
template <class Work>
auto with_engine(const Model& model, Variates& variates, Work work) {
  if (model.servers == 1 && !model.processor_sharing) return work(SingleServer(model, variates));
  return work(ParallelService(model, variates));
}

}  // namespace switchq::sim

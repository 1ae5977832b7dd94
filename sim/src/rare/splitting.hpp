// One block of splitting: an ordinary run, and copies of it that explore its rare states.
//
// The method is RESTART: M. Villén-Altamirano and J. Villén-Altamirano, "The rare event simulation
// method RESTART: efficiency analysis and guidelines for its application", in D. Kouvatsos (ed.),
// Network Performance Engineering, LNCS 5233, Springer, 2011, pp. 509–547.
//
// Copies outlive the threshold that made them, as in J. Villén-Altamirano, "An improved variant of
// the rare event simulation method RESTART using prolonged retrials", Operations Research
// Perspectives 6, 2019, 100108.
#pragma once

#include "blocks/block_runner.hpp"
#include "measure/tally.hpp"
#include "random/stream.hpp"
#include "rare/split_system.hpp"

namespace switchq::sim {

Tally run_split_block(const SplitSystem& system, const SplitPlan& plan, const StreamKey& key,
                      const Halted& halted);

}  // namespace switchq::sim

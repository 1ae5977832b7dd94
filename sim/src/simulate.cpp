#include <switchq/simulate.hpp>

#include "arrivals/log.hpp"
#include "internal/metrics.hpp"
#include "replay/replay.hpp"
#include "run/campaign.hpp"
#include "run/plan.hpp"

namespace switchq {
namespace {

std::optional<std::string> note_on(Ending ending) {
  switch (ending) {
    case Ending::imprecise:
      return "the relative error asked for was not reached";
    case Ending::out_of_time:
      return "max_seconds ended the run early; these are the results so far";
    case Ending::interrupted:
      return "the run was interrupted; these are the results so far";
    case Ending::complete:
      break;
  }
  return std::nullopt;
}

Simulation follow_plan(const Scenario& scenario, const SimulateOptions& options,
                       sim::BlockRunner& runner) {
  for (sim::Plan plan(scenario, options);; plan.retreat(runner)) {
    sim::Campaign campaign(scenario, options, runner);
    plan.add_experiments_to(campaign, runner);
    if (!plan.carry_out(campaign, runner)) continue;
    return {.rows = campaign.rows(),
            .arrivals = campaign.arrivals() + plan.pilot_arrivals(),
            .estimator = plan.estimator(),
            .ending = campaign.is_precise() ? Ending::complete : Ending::imprecise,
            .notes = plan.notes(),
            .counts = plan.counts(),
            .engine = plan.engine()};
  }
}

}  // namespace

Simulation simulate(const Scenario& scenario, const SimulateOptions& options) {
  const Scenario resolved = resolve(scenario);
  sim::BlockRunner runner(options, resolved.run.max_seconds);
  Simulation result = sim::replays_a_log(resolved) ? sim::replay(resolved, options, runner)
                                                   : follow_plan(resolved, options, runner);
  const scenarios::WantedRows wanted(resolved, options.metrics);
  std::erase_if(result.rows, [&](const Estimate& row) { return !wanted.has(row.quantity); });
  result.ending = runner.cut_short().value_or(result.ending);
  if (const auto note = note_on(result.ending)) result.notes.push_back(*note);
  result.threads = static_cast<unsigned>(runner.threads());
  result.ranks = options.cluster != nullptr ? options.cluster->size() : 1;
  result.seconds = runner.seconds();
  return result;
}

}  // namespace switchq

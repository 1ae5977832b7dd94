#include <switchq/simulate.hpp>

#include "internal/metrics.hpp"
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

}  // namespace

Simulation simulate(const Scenario& scenario, const SimulateOptions& options) {
  const Scenario resolved = resolve(scenario);
  sim::BlockRunner runner(options, resolved.run.max_seconds);
  for (sim::Plan plan(resolved, options);; plan.retreat(runner)) {
    sim::Campaign campaign(resolved, options, runner);
    plan.add_experiments_to(campaign, runner);
    if (!plan.carry_out(campaign, runner)) continue;

    Simulation result{.rows = campaign.rows(),
                      .arrivals = campaign.arrivals() + plan.pilot_arrivals(),
                      .estimator = plan.estimator(),
                      .ending = campaign.is_precise() ? Ending::complete : Ending::imprecise,
                      .notes = plan.notes(),
                      .counts = plan.counts(),
                      .threads = static_cast<unsigned>(runner.threads()),
                      .ranks = options.cluster != nullptr ? options.cluster->size() : 1};
    const scenarios::WantedRows wanted(resolved, options.metrics);
    std::erase_if(result.rows, [&](const Estimate& row) { return !wanted.has(row.quantity); });
    result.ending = runner.cut_short().value_or(result.ending);
    if (const auto note = note_on(result.ending)) result.notes.push_back(*note);
    result.seconds = runner.seconds();
    return result;
  }
}

}  // namespace switchq

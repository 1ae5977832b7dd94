#include "replay/replay.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include <fmt/format.h>

#include "arrivals/log.hpp"
#include "arrivals/rates.hpp"
#include "estimate/estimators.hpp"
#include "experiment/transient.hpp"
#include "feature_groups.hpp"
#include "replay/drawn_times.hpp"
#include "replay/replay_experiment.hpp"
#include "run/campaign.hpp"

namespace switchq::sim {
namespace {

constexpr Features replay_features = random_model_features.with({Feature::replay});

/// A replication has a tally of some thousand slots to set up and fold, so however short its log,
/// it counts for this many arrivals.
constexpr double arrivals_like_a_setup = 2048;

/// The spread of so many is known to about a fifth.
constexpr double fewest_replications = 16;

bool has_transient_rows(const Scenario& scenario, const Request& request) {
  return request.has(Observed::transient_state) &&
         !points(scenario.measure.transient_times).empty();
}

/// Counted in replications, each of which a tally enters as a period.
Budget replications_for(const Scenario& scenario) {
  double rate = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) rate += mean_arrival_rate(scenario, k);
  const double cost = std::max(rate * span_of_logs(scenario), arrivals_like_a_setup);
  const double arrivals = in_arrivals(nominal_budget(scenario.run)).amount;
  return {std::max(std::ceil(arrivals / cost), fewest_replications), periods_spent};
}

/// Where nothing is random, one block says all.
void run_one_block(Experiment& experiment, BlockRunner& runner) {
  runner.run(
      {.first = 0, .end = 1},
      [&](std::uint64_t block, const Halted& halted) {
        return experiment.run_block(block, halted);
      },
      [&](const Tally& tally) {
        if (!tally.empty()) experiment.fold(tally);
        return false;
      });
}

Simulation replay_once(const Scenario& scenario, const Request& request, BlockRunner& runner) {
  ReplayExperiment experiment(scenario, request, {}, {});
  run_one_block(experiment, runner);
  Simulation result{.rows = experiment.rows(),
                    .notes = {"nothing is random, so the results are exact for this log; they are "
                              "no forecast for other traffic"},
                    .counts = experiment.counts()};
  if (has_transient_rows(scenario, request)) {
    TransientExperiment states(scenario, request, {}, Budget{never});
    run_one_block(states, runner);
    for (Estimate& row : states.rows()) result.rows.push_back(std::move(row));
  }
  for (Estimate& row : result.rows) {
    if (row.value && !is_certain(row)) row = certain(row.quantity, *row.value, "");
    row.interval = interval_at(row, scenario.run.confidence);
  }
  std::sort(result.rows.begin(), result.rows.end(), [](const Estimate& one, const Estimate& other) {
    return one.quantity < other.quantity;
  });
  for (const CustomerCounts& counts : result.counts) result.arrivals += counts.arrived;
  if (runner.cut_short()) result.notes.clear();
  return result;
}

Simulation replicate(const Scenario& scenario, const Request& request,
                     const SimulateOptions& options, BlockRunner& runner) {
  const StreamKey streams{scenario.run.seed, options.point};
  const auto experiment =
      std::make_shared<ReplayExperiment>(scenario, request, streams, replications_for(scenario));
  Campaign campaign(scenario, options, runner);
  campaign.add(experiment);
  if (has_transient_rows(scenario, request)) {
    campaign.add(std::make_shared<TransientExperiment>(scenario, request, streams,
                                                       in_arrivals(nominal_budget(scenario.run))));
  }
  // Replications cannot make a log show a loss that it does not hold.
  campaign.give_up_on_unseen_losses();
  campaign.run();
  return {.rows = campaign.rows(),
          .arrivals = campaign.arrivals(),
          .ending = campaign.is_precise() ? Ending::complete : Ending::imprecise,
          .notes = {fmt::format("the log was replayed {} times; the intervals cover what was drawn "
                                "at random, and are no forecast for other traffic",
                                experiment->replications())},
          .counts = experiment->counts()};
}

}  // namespace

Simulation replay(const Scenario& scenario, const SimulateOptions& options, BlockRunner& runner) {
  const Features features = scenarios::features_of(scenario);
  if (!features.is_within(replay_features)) {
    throw InputError("a replay does not cover " +
                     scenarios::describe(features.without(replay_features)));
  }
  const Request request(scenario, options.metrics);
  Simulation result = draws_nothing(scenario) ? replay_once(scenario, request, runner)
                                              : replicate(scenario, request, options, runner);
  result.estimator = "replay";
  return result;
}

}  // namespace switchq::sim

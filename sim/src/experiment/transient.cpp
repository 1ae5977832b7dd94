#include "experiment/transient.hpp"

#include "engine/engine.hpp"
#include "engine/run_until.hpp"
#include "estimate/estimators.hpp"
#include "system_traits.hpp"

namespace switchq::sim {

/// Follows the start of the engine's clock.
struct Epoch : Observer {
  void busy_period_started(double old_time) { start += old_time; }
  double start = 0;
};

TransientExperiment::TransientExperiment(Scenario scenario, const StreamKey& streams,
                                         const Budget& budget)
    : Experiment(streams, Purpose::transient, budget),
      scenario_(std::move(scenario)),
      model_(scenario_),
      replications_(slots_.take()),
      snapshots_(plan_snapshots()),
      batches_(slots_.size()) {}

std::vector<TransientExperiment::Snapshot> TransientExperiment::plan_snapshots() {
  double highest_rate = 0;
  for (const CustomerClass& of : scenario_.classes)
    highest_rate += std::ranges::max(of.arrival_rate);
  // An overloaded system may have to hold all the arrivals of a replication.
  const double most_arrivals = std::min(budget().amount / fewest_observations, 0x1p21);
  std::vector<Snapshot> snapshots;
  for (const double time : points(scenario_.measure.transient_times)) {
    const std::size_t classes = model_.class_count;
    snapshots.push_back({time, highest_rate * time <= most_arrivals, slots_.take(),
                         slots_.take(classes), slots_.take(classes), slots_.take(classes)});
  }
  return snapshots;
}

Tally TransientExperiment::run_block(std::uint64_t block, const Halted& halted) const {
  Variates variates(model_, stream_of(block));
  Tally tally(slots_.size());
  while (tally[arrivals_spent] < budget().per_block()) {
    const bool finished = with_engine(model_, variates, [&](auto engine) {
      return replicate(std::move(engine), variates, tally, halted);
    });
    if (!finished) break;
  }
  return tally;
}

template <class Engine>
bool TransientExperiment::replicate(Engine engine, Variates& variates, Tally& tally,
                                    const Halted& halted) const {
  Epoch epoch;
  for (const Snapshot& at : snapshots_) {
    if (!at.affordable) break;
    const auto done = [&] { return epoch.start + engine.next_event() > at.time; };
    if (!run_until(engine, variates, epoch, done, halted)) return false;
    tally[at.idle] += engine.busy() ? 0 : 1;
    for (std::size_t k = 0; k < model_.class_count; ++k) {
      tally[at.switching + k] += engine.switching_to(k) ? 1 : 0;
      tally[at.serving + k] += engine.serving_share(k);
      tally[at.number + k] += static_cast<double>(engine.entrance().present(k));
    }
  }
  tally[replications_] += 1;
  tally[arrivals_spent] +=
      static_cast<double>(std::max<std::uint64_t>(engine.entrance().arrivals(), 1));
  return true;
}

std::vector<Estimate> TransientExperiment::rows() const {
  const double trials = batches_.total(replications_);
  std::vector<Estimate> rows;
  for (const Snapshot& at : snapshots_) {
    const auto add = [&](Metric metric, std::optional<std::size_t> k, Slot slot, Interval range) {
      const Quantity quantity{metric, k, at.time};
      rows.push_back(at.affordable
                         ? estimate_ratio(batches_, quantity, {slot, replications_, range, trials})
                         : missing(quantity, "the budget is too small to reach this time often"));
    };
    add(Metric::transient_idle_probability, std::nullopt, at.idle, probability_range);
    for (std::size_t k = 0; k < model_.class_count; ++k) {
      add(Metric::transient_switching_probability, k, at.switching + k, probability_range);
      add(Metric::transient_serving_probability, k, at.serving + k, probability_range);
      add(Metric::transient_mean_number, k, at.number + k, positive_range);
      // Keeps the interval open if no customer was ever found.
      if (rows.back().value) rows.back().shape.unseen_event = 1 / trials;
    }
  }
  return rows;
}

}  // namespace switchq::sim

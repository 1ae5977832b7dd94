#include "experiment/transient.hpp"

#include <algorithm>

#include "arrivals/rates.hpp"
#include "engine/engine.hpp"
#include "engine/run_until.hpp"
#include "measure/joint_recorder.hpp"
#include "system_traits.hpp"
#include "trust/sample_check.hpp"

namespace switchq::sim {
namespace {

/// An overloaded system may have to hold all the arrivals of a replication.
constexpr double most_arrivals_held = 0x1p21;

std::vector<double> at_time(double time, std::vector<double> point) {
  point.insert(point.begin(), time);
  return point;
}

}  // namespace

/// Follows the start of the engine's clock.
struct Epoch : Observer {
  void busy_period_started(double old_time) { start += old_time; }
  double start = 0;
};

TransientExperiment::TransientExperiment(Scenario scenario, const Request& request,
                                         const StreamKey& streams, const Budget& budget)
    : Experiment(streams, Purpose::transient, budget),
      scenario_(std::move(scenario)),
      model_(scenario_),
      pgf_points_(points(request.has(Metric::transient_joint_pgf) ? scenario_.measure.pgf_points
                                                                  : std::nullopt)),
      states_(points(request.has(Metric::transient_joint_pmf) ? scenario_.measure.joint_numbers
                                                              : std::nullopt)),
      replications_(slots_.take()),
      snapshots_(plan_snapshots()),
      batches_(slots_.size()) {}

std::vector<TransientExperiment::Snapshot> TransientExperiment::plan_snapshots() {
  double highest_rate = 0;
  for (std::size_t k = 0; k < model_.class_count; ++k) {
    // A run spends the mean rate of a process, but may stay at the top of a list of rates.
    highest_rate += rate_follows_queue(scenario_.classes[k]) ? peak_arrival_rate(scenario_, k)
                                                             : mean_arrival_rate(scenario_, k);
  }
  const double most_arrivals = std::min(budget().amount / fewest_observations, most_arrivals_held);
  std::vector<Snapshot> snapshots;
  for (const double time : points(scenario_.measure.transient_times)) {
    const std::size_t classes = model_.class_count;
    snapshots.push_back({time, highest_rate * time <= most_arrivals, slots_.take(),
                         slots_.take(classes), slots_.take(classes), slots_.take(classes),
                         slots_.take(pgf_points_.size()), slots_.take(states_.size())});
  }
  return snapshots;
}

Tally TransientExperiment::run_block(std::uint64_t block, const Halted& halted) const {
  Variates variates(model_, stream_of(block));
  Tally tally(slots_.size());
  std::vector<std::int64_t> numbers(model_.class_count);
  while (tally[arrivals_spent] < budget().per_block()) {
    const bool finished = with_engine(model_, variates, [&](auto engine) {
      return replicate(std::move(engine), variates, tally, numbers, halted);
    });
    if (!finished) break;
  }
  return tally;
}

template <class Engine>
bool TransientExperiment::replicate(Engine engine, Variates& variates, Tally& tally,
                                    std::vector<std::int64_t>& numbers,
                                    const Halted& halted) const {
  Epoch epoch;
  for (const Snapshot& at : snapshots_) {
    if (!at.affordable) break;
    const auto done = [&] { return epoch.start + engine.next_event() > at.time; };
    if (!run_until(engine, variates, epoch, done, halted)) return false;
    tally[at.idle] += engine.idle() ? 1 : 0;
    for (std::size_t k = 0; k < model_.class_count; ++k) {
      tally[at.switching + k] += engine.switching_to(k) ? 1 : 0;
      tally[at.serving + k] += engine.serving_share(k);
      numbers[k] = engine.entrance().present(k);
      tally[at.number + k] += static_cast<double>(numbers[k]);
    }
    for (std::size_t i = 0; i < pgf_points_.size(); ++i) {
      tally[at.joint_pgf + i] += joint_power(pgf_points_[i], numbers);
    }
    for (std::size_t i = 0; i < states_.size(); ++i) {
      tally[at.joint_pmf + i] += is_state(states_[i], numbers) ? 1 : 0;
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
    const auto add = [&](const Quantity& quantity, Ratio ratio) {
      ratio.denominator = replications_;
      ratio.trials = trials;
      rows.push_back(at.affordable
                         ? checked_ratio(batches_, quantity, ratio)
                         : missing(quantity, "the budget is too small to reach this time often"));
    };
    add({Metric::transient_idle_probability, std::nullopt, at.time}, {at.idle});
    for (std::size_t k = 0; k < model_.class_count; ++k) {
      add({Metric::transient_switching_probability, k, at.time}, {at.switching + k});
      if (scenario_.servers != unlimited_servers) {
        add({Metric::transient_serving_probability, k, at.time}, {at.serving + k});
      }
      add({Metric::transient_mean_number, k, at.time},
          {.numerator = at.number + k, .event_size = mean_batch(scenario_.classes[k])});
    }
    for (std::size_t i = 0; i < pgf_points_.size(); ++i) {
      add({Metric::transient_joint_pgf, std::nullopt, at_time(at.time, pgf_points_[i])},
          {.numerator = at.joint_pgf + i, .range = range_of_pgf(pgf_points_[i])});
    }
    for (std::size_t i = 0; i < states_.size(); ++i) {
      add({Metric::transient_joint_pmf, std::nullopt, at_time(at.time, states_[i])},
          {at.joint_pmf + i});
    }
  }
  return rows;
}

}  // namespace switchq::sim

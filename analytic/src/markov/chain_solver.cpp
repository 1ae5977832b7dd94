// Losses and waits are sums over transitions, so they need no assumption on what arrivals see.
#include "markov/chain_solver.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "common/assumptions.hpp"
#include "common/regeneration.hpp"
#include "common/room.hpp"
#include "common/tally.hpp"

namespace switchq::analytic::markov {
namespace {

/// Adds up the stationary sums, state by state.
class ChainTally {
 public:
  ChainTally(const Scenario& scenario, const Model& model, Transitions& transitions,
             const SolveOptions& options)
      : model_(model),
        transitions_(transitions),
        tally_(scenario, options),
        counts_(model.classes.size()),
        cut_off_(counts_.size()),
        full_(counts_.size()) {}

  void add(const State& state, Wide weight) {
    for (std::size_t k = 0; k < counts_.size(); ++k) counts_[k] = state.classes[k].present();
    tally_.add(counts_, model_.held_volume(state), weight);
    StationarySums& sums = tally_.sums();
    const bool is_switching = state.server.switching_to != unset;
    (state.is_busy() ? sums.busy : is_switching ? sums.switching_ahead : sums.idle) += weight;
    if (is_switching) sums.classes[state.server.switching_to].switching += weight;

    const bool is_shared = model_.scenario.discipline == Discipline::processor_sharing;
    const std::size_t shares =
        is_shared ? std::max<std::size_t>(std::reduce(counts_.begin(), counts_.end()), 1)
                  : model_.servers;
    const std::vector<Flows>& flows = transitions_.expand(state);
    for (std::size_t k = 0; k < counts_.size(); ++k) {
      const ClassState& of_class = state.classes[k];
      sums.classes[k].serving +=
          weight * (static_cast<double>(of_class.serving.size()) / static_cast<double>(shares));
      sums.classes[k].waiting += weight * static_cast<double>(of_class.waiting.size());
      add_flows(sums.classes[k], flows[k], weight);
      cut_off_[k] += weight * flows[k].cut_off;
      if (static_cast<double>(counts_[k]) == model_.classes[k].room) full_[k] += weight;
    }
  }

  StationarySums finish() {
    StationarySums sums = tally_.finish();
    sums.has_waits = true;
    sums.has_volume_losses = true;
    for (std::size_t k = 0; k < counts_.size(); ++k) {
      if (counts_volume(model_.scenario, k) && model_.classes[k].room > 0) continue;
      // The fate of such a customer does not depend on its volume.
      ClassSums& of_class = sums.classes[k];
      const Wide arrivals = of_class.admitted + of_class.refused;
      if (arrivals.is_zero()) continue;
      const double volume = mean(model_.scenario.classes[k].volume);
      of_class.offered_volume = arrivals * volume;
      of_class.lost_volume = std::isinf(volume) ? Wide{} : of_class.unserved() * volume;
    }
    return sums;
  }

  [[nodiscard]] std::vector<double> at_cut(const StationarySums& sums) const {
    std::vector<double> shares(counts_.size());
    for (std::size_t k = 0; k < shares.size(); ++k) {
      if (!model_.classes[k].is_cut) continue;
      shares[k] = std::max(ratio(full_[k], sums.total()),
                           ratio(cut_off_[k], sums.classes[k].admitted + cut_off_[k]));
    }
    return shares;
  }

 private:
  static void add_flows(ClassSums& sums, const Flows& flows, Wide weight) {
    sums.admitted += weight * flows.admitted;
    sums.delayed += weight * flows.delayed;
    sums.refused += weight * flows.refused;
    sums.served += weight * flows.served;
    sums.lost += weight * flows.lost;
    sums.pushed_out += weight * flows.pushed_out;
    sums.abandoned += weight * flows.abandoned;
    sums.offered_volume += weight * flows.offered_volume;
    sums.lost_volume += weight * flows.lost_volume;
  }

  const Model& model_;
  Transitions& transitions_;
  StateTally tally_;
  std::vector<std::size_t> counts_;
  std::vector<Wide> cut_off_;
  std::vector<Wide> full_;
};

}  // namespace

ChainSolver::ChainSolver(const Scenario& scenario, Model model, const SolveOptions& options)
    : scenario_(scenario),
      options_(options),
      model_(std::move(model)),
      transitions_(model_),
      space_(explore(transitions_, options)) {
  if (!space_.failure.empty()) {
    solution_.notes.push_back(space_.failure);
    return;
  }
  solver_.emplace(space_.chain, options);
  // Against a weight of 1 for the origin, these are the stationary weights.
  const auto weights = solver_->solve({space_.entry_rates.begin(), space_.entry_rates.end()}, 0);
  if (weights) {
    add_stationary_rows(*weights);
  } else {
    give_up();
  }
}

void ChainSolver::add_stationary_rows(const Occupation& weights) {
  ChainTally tally(scenario_, model_, transitions_, options_);
  tally.add(space_.origin, 1);
  std::vector<bool> is_busy;
  State state;
  for (std::size_t i = 0; i < weights.times.size(); ++i) {
    space_.states.read(i, state);
    tally.add(state, weights.times[i]);
    is_busy.push_back(state.is_busy());
  }
  busy_ = busy_states(space_, std::move(is_busy), weights);
  StationarySums sums = tally.finish();
  sums.busy_starts = sum_of(busy_.starts);
  sums.relative_error = weights.relative_error;
  sums.neglected = weights.neglected;
  solution_.rows = stationary_rows(scenario_, sums, Method::markov);
  std::erase_if(solution_.rows, [&](const Computed& row) {
    const auto& [metric, k, at] = row.quantity;
    return metric == Metric::mean_wait && k && !model_.classes[*k].tells_who_has_begun;
  });
  at_cut_ = tally.at_cut(sums);
}

Solution ChainSolver::finish() {
  const bool wants_variance = is_wanted(scenario_, options_, Metric::busy_period_variance);
  std::vector<double> lst_points;
  if (is_wanted(scenario_, options_, Metric::busy_period_lst)) {
    lst_points = points_of(scenario_.measure.lst_points);
  }
  if (!solver_ || busy_.starts.empty() || (!wants_variance && lst_points.empty())) return solution_;

  const Chain* chain = &space_.chain;
  if (!empty_is_regeneration(scenario_)) {  // or else every state but the origin is busy
    busy_chain_ = restricted(space_.chain, busy_.is_busy);
    chain = &busy_chain_;
    solver_.emplace(busy_chain_, options_);
  }
  const auto add = [&](std::optional<Computed> row) {
    if (row) solution_.rows.push_back(std::move(*row));
    return row.has_value();
  };
  bool is_whole = !wants_variance || add(busy_period_variance(*solver_, busy_));
  for (const double s : lst_points) {
    is_whole = is_whole && add(busy_period_lst(*chain, *solver_, busy_, s));
  }
  if (!is_whole) give_up();
  return solution_;
}

void ChainSolver::give_up() {
  if (is_interrupted(options_)) return;
  solution_.notes.push_back(fmt::format(
      "the chain of {} states is too dense to eliminate and too slow to iterate, so {} rows are "
      "left out",
      space_.chain.size(), solution_.rows.empty() ? "all" : "some"));
}

}  // namespace switchq::analytic::markov

// Losses and waits are sums over transitions, so they need no assumption on what arrivals see.
#include "markov/chain_solution.hpp"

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
#include "markov/occupation.hpp"
#include "markov/state_space.hpp"

namespace switchq::analytic::markov {
namespace {

Wide sum_of(const std::vector<Wide>& values) {
  return std::accumulate(values.begin(), values.end(), Wide{});
}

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
    sums.has_waits = model_.has_waits;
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

/// The states of busy periods, in the order of the chain.
struct BusyStates {
  /// For every state of the chain.
  std::vector<bool> is_busy;
  /// Stationary weights, and the flow into each state of busy periods that start there.
  std::vector<Wide> weights;
  std::vector<Wide> starts;
};

BusyStates busy_states(const StateSpace& space, std::vector<bool> is_busy,
                       const std::vector<Wide>& weights) {
  const Chain& chain = space.chain;
  std::vector<Wide> starts(space.entry_rates.begin(), space.entry_rates.end());
  for (std::size_t state = 0; state < chain.size(); ++state) {
    if (is_busy[state]) continue;
    for (int i = chain.row_starts[state]; i < chain.row_starts[state + 1]; ++i) {
      starts[chain.targets[i]] += weights[state] * chain.rates[i];
    }
  }
  BusyStates busy{std::move(is_busy)};
  for (std::size_t state = 0; state < chain.size(); ++state) {
    if (!busy.is_busy[state]) continue;
    busy.weights.push_back(weights[state]);
    busy.starts.push_back(starts[state]);
  }
  return busy;
}

/// The rows of the busy period, averaged over the states that it starts in. Each step adds its
/// rows, or returns false if the solver gives up.
class BusyPeriods {
 public:
  /// `solver` is that of `chain`, the chain on the busy states.
  BusyPeriods(const Chain& chain, OccupationSolver& solver, const BusyStates& busy,
              double relative_error, std::vector<Computed>& rows)
      : chain_(chain), solver_(solver), busy_(busy), relative_error_(relative_error), rows_(rows) {}

  /// The rest of a period of length B, added up over all its moments, is B²/2.
  bool add_variance() {
    const auto rest = solver_.solve(busy_.weights, 0);
    if (!rest) return false;
    const double square = 2 * ratio(sum_of(rest->times), sum_of(busy_.starts));
    const double mean = ratio(sum_of(busy_.weights), sum_of(busy_.starts));
    Computed row{{Metric::busy_period_variance}, {}, 0, Method::markov, too_large_to_hold};
    if (std::isfinite(square)) {
      const double error = square * (6 * relative_error_ + rest->relative_error);
      row = {row.quantity, square - mean * mean, error, Method::markov};
    }
    rows_.push_back(std::move(row));
    return true;
  }

  /// The LST at s is the chance that a busy period ends before a clock of rate s rings.
  bool add_lst(double s) {
    Computed row{{Metric::busy_period_lst, {}, s}, 1, 0, Method::markov};
    if (s > 0) {
      std::vector<Wide> chances = busy_.starts;
      const Wide all = sum_of(chances);
      for (Wide& chance : chances) chance = chance / all;
      const auto before_clock = solver_.solve(chances, s);
      if (!before_clock) return false;
      Wide endings;
      for (std::size_t i = 0; i < chain_.size(); ++i) {
        endings += before_clock->times[i] * chain_.exit_rates[i];
      }
      const double value = std::min(1.0, static_cast<double>(endings));
      row.value = value;
      row.error_estimate =
          value * (before_clock->relative_error + 2 * relative_error_) + before_clock->neglected;
    }
    rows_.push_back(std::move(row));
    return true;
  }

 private:
  const Chain& chain_;
  OccupationSolver& solver_;
  const BusyStates& busy_;
  double relative_error_;
  std::vector<Computed>& rows_;
};

class ChainSolver {
 public:
  ChainSolver(const Scenario& scenario, const Model& model, const SolveOptions& options)
      : scenario_(scenario),
        model_(model),
        options_(options),
        transitions_(model),
        space_(explore(transitions_, options)) {}

  ChainSolution solve() {
    if (!space_.failure.empty()) return {{{}, {space_.failure}}};
    if (!add_rows() && !is_interrupted(options_)) {
      result_.solution.notes.push_back(fmt::format(
          "the chain of {} states is too dense to eliminate and too slow to iterate, so {} rows "
          "are left out",
          space_.chain.size(), result_.solution.rows.empty() ? "all" : "some"));
    }
    return std::move(result_);
  }

 private:
  bool add_rows() {
    std::optional<OccupationSolver> solver(std::in_place, space_.chain, options_);
    // Against a weight of 1 for the origin, these are the stationary weights.
    const auto weights = solver->solve({space_.entry_rates.begin(), space_.entry_rates.end()}, 0);
    if (!weights) return false;
    const BusyStates busy = add_stationary_rows(*weights);

    const bool wants_variance = is_wanted(scenario_, options_, Metric::busy_period_variance);
    const bool wants_lst = is_wanted(scenario_, options_, Metric::busy_period_lst);
    if (busy.starts.empty() || !(wants_variance || wants_lst)) return true;
    std::optional<Chain> busy_chain;
    if (!empty_is_regeneration(scenario_)) {  // or else every state but the origin is busy
      busy_chain = restricted(space_.chain, busy.is_busy);
      solver.emplace(*busy_chain, options_);
    }
    BusyPeriods periods(busy_chain ? *busy_chain : space_.chain, *solver, busy,
                        weights->relative_error, result_.solution.rows);
    if (wants_variance && !periods.add_variance()) return false;
    return !wants_lst || std::ranges::all_of(points_of(scenario_.measure.lst_points),
                                             [&](double s) { return periods.add_lst(s); });
  }

  BusyStates add_stationary_rows(const Occupation& weights) {
    ChainTally tally(scenario_, model_, transitions_, options_);
    tally.add(space_.origin, 1);
    std::vector<bool> is_busy;
    State state;
    for (std::size_t i = 0; i < weights.times.size(); ++i) {
      space_.states.read(i, state);
      tally.add(state, weights.times[i]);
      is_busy.push_back(state.is_busy());
    }
    BusyStates busy = busy_states(space_, std::move(is_busy), weights.times);
    StationarySums sums = tally.finish();
    sums.busy_starts = sum_of(busy.starts);
    sums.relative_error = weights.relative_error;
    sums.neglected = weights.neglected;
    result_.solution.rows = stationary_rows(scenario_, sums, Method::markov);
    result_.at_cut = tally.at_cut(sums);
    return busy;
  }

  const Scenario& scenario_;
  const Model& model_;
  const SolveOptions& options_;
  Transitions transitions_;
  StateSpace space_;
  ChainSolution result_;
};

}  // namespace

ChainSolution solve_chain(const Scenario& scenario, const Model& model,
                          const SolveOptions& options) {
  return ChainSolver(scenario, model, options).solve();
}

}  // namespace switchq::analytic::markov

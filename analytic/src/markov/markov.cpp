#include "markov/markov.hpp"

#include <cmath>
#include <map>
#include <numeric>

#include <fmt/format.h>

#include "common/assumptions.hpp"
#include "common/stationary.hpp"
#include "markov/occupation.hpp"
#include "markov/state_space.hpp"

namespace switchq::analytic {
namespace markov {
namespace {

/// Adds up the stationary sums, state by state.
class Tally {
 public:
  Tally(const Scenario& scenario, Rules& rules)
      : scenario_(scenario), rules_(rules), sums_(scenario), counts_(scenario.classes.size()) {
    for (const auto& counts : points_of(scenario.measure.joint_numbers)) joint_pmf_[counts] = {};
  }

  void add(const State& state, Wide weight) {
    const std::vector<Activity>& activities = rules_.expand(state, ignore_);
    for (std::size_t k = 0; k < activities.size(); ++k) {
      const std::size_t present = rules_.present(state, k);
      counts_[k] = static_cast<double>(present);
      ClassSums& sums = sums_.classes[k];
      sums.number += weight * counts_[k];
      sums.serving += weight * activities[k].serving;
      sums.switching += weight * activities[k].switching;
      sums.admitted += weight * activities[k].admitted;
      sums.refused += weight * activities[k].refused;
      sums.served += weight * activities[k].served;
      sums.lost += weight * activities[k].lost;
      if (present < sums.number_pmf.size()) sums.number_pmf[present] += weight;
    }
    sums_.volume += weight * rules_.held_volume(state);
    if (const auto point = joint_pmf_.find(counts_); point != joint_pmf_.end()) {
      point->second += weight;
    }
    for (std::size_t i = 0; i < sums_.joint_pgf.size(); ++i) {
      const std::vector<double>& z = points_of(scenario_.measure.pgf_points)[i];
      Wide term = weight;
      for (std::size_t k = 0; k < z.size(); ++k) term *= power(z[k], rules_.present(state, k));
      sums_.joint_pgf[i] += term;
    }
  }

  StationarySums finish() {
    for (std::size_t i = 0; i < sums_.joint_pmf.size(); ++i) {
      sums_.joint_pmf[i] = joint_pmf_[points_of(scenario_.measure.joint_numbers)[i]];
    }
    return std::move(sums_);
  }

 private:
  const Scenario& scenario_;
  Rules& rules_;
  StationarySums sums_;
  std::vector<double> counts_;
  std::map<std::vector<double>, Wide> joint_pmf_;
  Rules::Visitor ignore_ = [](const State&, double) {};
};

Wide sum_of(const std::vector<Wide>& values) {
  return std::accumulate(values.begin(), values.end(), Wide{});
}

/// Each step adds its rows, or returns false if the solver gives up.
class ChainSolver {
 public:
  ChainSolver(const Scenario& scenario, Rules& rules, const StateSpace& space,
              const SolveOptions& options)
      : scenario_(scenario),
        rules_(rules),
        space_(space),
        options_(options),
        solver_(space.chain, options),
        entries_(space.entry_rates.begin(), space.entry_rates.end()) {}

  Solution solve() {
    if (!(add_stationary() && add_lsts()) && !is_interrupted(options_)) {
      solution_.notes.push_back(fmt::format(
          "the chain of {} states is too dense to eliminate and too slow to iterate, so {} left "
          "out",
          space_.chain.size(), solution_.rows.empty() ? "all rows are" : "some rows are"));
    }
    return std::move(solution_);
  }

 private:
  bool add_stationary() {
    const bool wants_variance = is_wanted(options_, Metric::busy_period_variance);
    const auto wanted = [&](Metric metric) { return is_wanted(options_, metric); };
    if (!wants_variance && std::ranges::none_of(stationary_metrics(), wanted)) return true;
    // Against a weight of 1 for the idle system, these are the stationary weights.
    const auto weights = solver_.solve(entries_, 0);
    if (!weights) return false;

    Tally tally(scenario_, rules_);
    State state = rules_.idle();
    tally.add(state, 1);
    for (std::size_t i = 0; i < weights->times.size(); ++i) {
      space_.states.read(i, state);
      tally.add(state, weights->times[i]);
    }
    StationarySums sums = tally.finish();
    sums.idle = 1;
    sums.busy = sum_of(weights->times);
    sums.busy_starts = sum_of(entries_);
    sums.relative_error = weights->relative_error;
    sums.neglected = weights->neglected;
    solution_.rows = stationary_rows(scenario_, sums, Method::markov);
    return !wants_variance || add_variance(*weights, sums);
  }

  /// Starting again from every moment of a busy period adds up to half its square.
  bool add_variance(const Occupation& weights, const StationarySums& sums) {
    const auto remaining = solver_.solve(weights.times, 0);
    if (!remaining) return false;
    const double square = 2 * ratio(sum_of(remaining->times), sums.busy_starts);
    const double mean = ratio(sums.busy, sums.busy_starts);
    Computed row{
        {Metric::busy_period_variance}, std::nullopt, 0, Method::markov, too_large_to_hold};
    if (std::isfinite(square)) {
      const double error = square * (3 * weights.relative_error + remaining->relative_error);
      row = {row.quantity, square - mean * mean, error, Method::markov};
    }
    solution_.rows.push_back(std::move(row));
    return true;
  }

  /// The LST at s is the chance that a busy period ends before a clock of rate s rings.
  bool add_lsts() {
    if (!is_wanted(options_, Metric::busy_period_lst)) return true;
    for (const double s : points_of(scenario_.measure.lst_points)) {
      Computed row{{Metric::busy_period_lst, {}, s}, 1, 0, Method::markov};
      if (s > 0) {
        const auto before_clock = solver_.solve(entries_, s);
        if (!before_clock) return false;
        Wide endings;
        for (std::size_t i = 0; i < entries_.size(); ++i) {
          endings += before_clock->times[i] * space_.chain.exit_rates[i];
        }
        const double value = std::min(1.0, ratio(endings, sum_of(entries_)));
        row.value = value;
        row.error_estimate = value * before_clock->relative_error + before_clock->neglected;
      }
      solution_.rows.push_back(std::move(row));
    }
    return true;
  }

  const Scenario& scenario_;
  Rules& rules_;
  const StateSpace& space_;
  const SolveOptions& options_;
  OccupationSolver solver_;
  std::vector<Wide> entries_;
  Solution solution_;
};

}  // namespace
}  // namespace markov

Solution solve_by_markov(const Scenario& scenario, const SolveOptions& options) {
  const auto rules = (markov::has_server_pool(scenario) ? markov::server_pool_rules
                                                        : markov::one_server_rules)(scenario);
  const markov::StateSpace space = markov::explore(*rules, options);
  if (!space.failure.empty()) return {{}, {space.failure}};
  return markov::ChainSolver(scenario, *rules, space, options).solve();
}

}  // namespace switchq::analytic

#include "markov/cuts.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/load.hpp"
#include "common/room.hpp"
#include "common/stationary.hpp"
#include "markov/chain_solver.hpp"
#include "markov/state_count.hpp"
#include "markov/state_space.hpp"
#include "stability.hpp"

namespace switchq::analytic::markov {
namespace {

// These constants are empirical, from the systems of the tests and of `calibrate random`. They
// decide how long the search takes. The error estimate holds whatever they are.

struct Aim {
  double error;
  /// The largest chain that it is worth.
  double states;
  /// The most that one round adds to a cut, relative to it.
  double growth;
};
constexpr std::array<Aim, 3> aims = {
    {{1e-12, 60'000, 2}, {1e-9, 150'000, 1}, {1e-6, state_limit, 0.5}}};

constexpr double first_share = 1e-3;
/// From this size on, the tails are trusted to tell whether the last aim is out of reach.
constexpr double telling_states = 20'000;
/// Each round is meant to thin every tail by the first factor, and must do so by the second.
constexpr double planned_thinning = 20;
constexpr double least_thinning = 2;

/// For M/M/n, P(number + 1) ÷ P(number) is the load ÷ the servers that the other classes leave.
double guessed_tail_ratio(const Scenario& scenario, std::size_t k) {
  auto left = static_cast<double>(scenario.servers);
  const std::size_t rivals =
      scenario.discipline == Discipline::priority ? k : scenario.classes.size();
  for (std::size_t j = 0; j < rivals; ++j) {
    if (j != k && !scenario.classes[j].patience) left -= backlog_load(scenario, j);
  }
  const double tail = backlog_load(scenario, k) / left;
  if (tail <= 0 || tail >= 1) return 0.5;
  return std::clamp(tail, 0.05, scenario.classes[k].patience ? 0.5 : 1);
}

/// How many customers of the cut classes can arrive during the longest-lasting phase of anything.
/// Even a rare such phase carries a queue that far beyond its cut.
double longest_overshoot(const Model& model) {
  const ArrivalProcess process(model.scenario);
  double slowest = unbounded;
  double peak_rate = 0;
  for (std::uint32_t phase = 0; phase < process.phases(); ++phase) {
    double leaving = 0;
    double arriving = 0;
    for (const Step& move : process.moves(phase)) leaving += move.weight;
    for (std::size_t k = 0; k < model.classes.size(); ++k) {
      const ClassModel& of_class = model.classes[k];
      for (const Step& arrival :
           process.arrivals(k, phase, static_cast<std::size_t>(of_class.room))) {
        if (arrival.phase != phase) leaving += arrival.weight;
        if (of_class.is_cut) arriving += arrival.weight * of_class.batches.back().value;
      }
    }
    if (leaving > 0) slowest = std::min(slowest, leaving);
    peak_rate = std::max(peak_rate, arriving);
  }
  const auto include = [&](const std::vector<Phase>& phases, double speed) {
    for (const Phase& phase : phases) {
      double leaving = phase.exit_rate;
      for (const Step& move : phase.moves) leaving += move.weight;
      slowest = std::min(slowest, leaving * speed);
    }
  };
  for (std::size_t k = 0; k < model.classes.size(); ++k) {
    include(model.classes[k].service.phases,
            std::ranges::min(model.scenario.classes[k].service_speed));
    include(model.classes[k].switches.phases, 1);
  }
  return peak_rate / slowest;
}

/// The solution for one set of cuts.
struct Round {
  std::vector<double> cuts;
  std::vector<double> at_cut;
  std::map<Quantity, double> values;
  double states = 0;
  /// The most customers that one who is cut off could have met or delayed.
  double reach = 0;

  [[nodiscard]] double at_cuts() const { return std::reduce(at_cut.begin(), at_cut.end()); }
  /// The effect of the cuts: absolute on probabilities, and relative on means.
  [[nodiscard]] double neglected() const { return at_cuts() * reach; }
};

Round round_of(std::vector<double> cuts, const Model& model, const ChainSolver& chain) {
  const double reach = std::reduce(cuts.begin(), cuts.end()) + longest_overshoot(model);
  Round round{std::move(cuts), chain.at_cut(), {}, count_states(model).states, reach};
  for (const Computed& row : chain.rows()) {
    if (row.value) round.values[row.quantity] = *row.value;
  }
  return round;
}

/// The effect of the cuts on a row, as far as it follows from how often they are reached.
double direct_error(const Computed& row, const Round& round) {
  const auto value_of = [&](const Quantity& quantity) {
    const auto found = round.values.find(quantity);
    return found == round.values.end() ? 0 : found->second;
  };
  const Metric metric = row.quantity.metric;
  double scale = can_exceed_one(metric) ? row.value.value_or(0) : 1;
  if (metric == Metric::mean_wait) {  // it may all lie beyond the cut
    scale = value_of({Metric::mean_sojourn, row.quantity.customer_class});
  } else if (metric == Metric::busy_period_variance) {  // the periods that reach a cut are long
    scale = (scale + std::pow(value_of({Metric::busy_period_mean}), 2)) * round.reach;
  }
  return round.neglected() * scale;
}

/// If each further round would thin the tails as the last one did, the changes still to come are a
/// geometric series. Ten times its sum is added to the direct error.
void add_cut_errors(std::vector<Computed>& rows, const Round& last, const Round& before) {
  const double pace = last.at_cuts() > 0 ? last.at_cuts() / before.at_cuts() : 0;
  for (Computed& row : rows) {
    if (!row.value) continue;
    row.error_estimate += direct_error(row, last);
    if (const auto old = before.values.find(row.quantity); old != before.values.end()) {
      row.error_estimate += 10 * std::abs(*row.value - old->second) * pace / (1 - pace);
    }
  }
}

class CutSearch {
 public:
  CutSearch(const Scenario& scenario, bool wants_waits, const SolveOptions& options)
      : scenario_(scenario),
        wants_waits_(wants_waits),
        options_(options),
        verdicts_(stability_verdicts(scenario)) {
    for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
      const bool is_cut = class_room(scenario, k) == unbounded;
      decays_.push_back(is_cut ? -std::log(guessed_tail_ratio(scenario, k)) : 0);
    }
  }

  Solution solve() {
    Round before;
    for (std::vector<double> cuts = guess_cuts(scenario_, first_share);;) {
      const Model model(scenario_, cuts, wants_waits_);
      ChainSolver chain(scenario_, model, options_);
      if (chain.rows().empty()) return chain.finish();
      Round last = round_of(std::move(cuts), model, chain);
      const bool is_thinning = !before.cuts.empty() && measure_decays(before, last);
      cuts = {};
      for (const auto* aim = aims.begin(); aim != aims.end() && cuts.empty(); ++aim) {
        if (is_thinning && last.neglected() <= aim->error) {
          Solution solution = chain.finish();
          add_cut_errors(solution.rows, last, before);
          set_impossible_rows_to_zero(solution.rows, scenario_);
          return solution;
        }
        cuts = longer_cuts(last, aim->error, aim->growth);
        if (states_for(cuts) > aim->states) cuts = {};
      }
      if (cuts.empty() || is_hopeless(last)) return {{}, {why_given_up(last)}};
      before = std::move(last);
    }
  }

 private:
  [[nodiscard]] double states_for(const std::vector<double>& cuts) const {
    if (std::ranges::max(cuts) > state_limit) return unbounded;
    return count_states(Model(scenario_, cuts, wants_waits_)).states;
  }

  /// Returns whether every tail has thinned. That of an unstable class does not, even if it is
  /// tiny.
  bool measure_decays(const Round& before, const Round& last) {
    bool is_thinning = true;
    for (std::size_t k = 0; k < decays_.size(); ++k) {
      if (last.cuts[k] == 0) continue;
      if (last.at_cut[k] == 0) {  // below the range of a double, where no trend shows
        is_thinning = is_thinning && verdicts_[k] == Stability::stable;
        continue;
      }
      const double thinning = before.at_cut[k] / last.at_cut[k];
      decays_[k] = std::log(thinning) / (last.cuts[k] - before.cuts[k]);
      is_thinning = is_thinning && thinning >= least_thinning;
    }
    return is_thinning;
  }

  /// The cuts at which the measured tails would leave this error, as far as `growth` allows.
  [[nodiscard]] std::vector<double> longer_cuts(const Round& last, double error,
                                                double growth) const {
    // The cuts' reach grows with them, and the classes share the error.
    const double share = error / (4 * last.reach * static_cast<double>(decays_.size()));
    std::vector<double> cuts = last.cuts;
    for (std::size_t k = 0; k < cuts.size(); ++k) {
      if (cuts[k] == 0) continue;
      const double thinning = std::max(last.at_cut[k] / share, planned_thinning);
      const double blind_step = verdicts_[k] == Stability::stable ? cuts[k] : unbounded;
      const double step = decays_[k] > 0 ? std::log(thinning) / decays_[k] : blind_step;
      const double batch = batch_sizes(scenario_.classes[k]).back().value;
      cuts[k] += std::max(std::ceil(std::min(step, growth * cuts[k])), batch);
    }
    return cuts;
  }

  [[nodiscard]] bool is_hopeless(const Round& last) const {
    return last.states > telling_states &&
           states_for(longer_cuts(last, aims.back().error, unbounded)) > 2 * state_limit;
  }

  [[nodiscard]] std::string why_given_up(const Round& last) const {
    const auto& at_cut = last.at_cut;
    std::size_t k = std::ranges::max_element(at_cut) - at_cut.begin();
    for (std::size_t j = at_cut.size(); j-- > 0;) {
      if (last.cuts[j] > 0 && verdicts_[j] != Stability::stable && decays_[j] * last.cuts[j] < 1)
        k = j;
    }
    return fmt::format(
        "the queue of {} does not thin out within the limit of {:g} states: cut at {:g} customers, "
        "its room is full with probability {:.2g}{}",
        class_label(scenario_.classes[k]), state_limit, last.cuts[k], at_cut[k],
        verdicts_[k] == Stability::stable ? "" : "; the class may be unstable");
  }

  const Scenario& scenario_;
  bool wants_waits_;
  const SolveOptions& options_;
  std::vector<Stability> verdicts_;
  /// For each cut class, by how much the logarithm of its tail falls with each customer.
  std::vector<double> decays_;
};

}  // namespace

std::vector<double> guess_cuts(const Scenario& scenario, double share) {
  const std::vector<Stability> verdicts = stability_verdicts(scenario);
  std::vector<double> cuts(scenario.classes.size());
  for (std::size_t k = 0; k < cuts.size(); ++k) {
    if (class_room(scenario, k) < unbounded) continue;
    const CustomerClass& customers = scenario.classes[k];
    // A tail tells of stability only where the rates no longer change with the queue length.
    auto busy_servers = static_cast<double>(scenario.servers);
    if (verdicts[k] == Stability::stable)
      busy_servers = std::min(busy_servers, backlog_load(scenario, k));
    const auto listed =
        static_cast<double>(std::max(listed_rates(customers), customers.service_speed.size()));
    const double tail = std::log(share) / std::log(guessed_tail_ratio(scenario, k));
    cuts[k] = std::ceil(std::max(busy_servers, listed - 1) + batch_sizes(customers).back().value -
                        1 + tail);
  }
  return cuts;
}

Solution solve_with_cuts(const Scenario& scenario, bool wants_waits, const SolveOptions& options) {
  return CutSearch(scenario, wants_waits, options).solve();
}

}  // namespace switchq::analytic::markov

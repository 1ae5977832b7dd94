// Whether a system has a Markov chain that is small enough, and which chain to solve.
#include "markov/markov.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include <fmt/format.h>

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "common/stationary.hpp"
#include "markov/chain_solver.hpp"
#include "markov/cuts.hpp"
#include "markov/state_count.hpp"
#include "markov/state_space.hpp"
#include "stability.hpp"

namespace switchq::analytic {
namespace markov {
namespace {

/// Empirical: such a chain takes some tens of milliseconds.
constexpr double small_chain = 5000;
/// The joint arrival process is built in full, with up to some hundred transitions a phase.
constexpr double arrival_phase_limit = 20'000;
/// How seldom a cut must be reached for the three accuracies of cuts.cpp. The first allows for a
/// guess that is too high, since it decides a refusal.
constexpr double rough_cut_share = 1e-5;
constexpr double fair_cut_share = 1e-11;
constexpr double fine_cut_share = 1e-14;

std::string why_no_phases(std::string_view what, const Distribution& time,
                          const std::string& name) {
  const auto phases = phase_count(time);
  if (phases && static_cast<double>(*phases) <= state_limit) return {};
  return fmt::format("the {} of {}, {}, {}", what, name, to_string(time),
                     phases ? "has too many phases" : "is not of phase type");
}

std::string why_not_markovian(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  const std::string name = class_label(customers);
  if (!arrival_phase_count(customers)) {
    return fmt::format("the gaps between arrivals of {} are not of phase type", name);
  }
  if (!is_switched_to(scenario, k)) return {};
  if (auto why = why_no_phases("switchover", customers.switchover, name); !why.empty()) return why;
  for (const auto& [origin, time] : customers.switchover_from) {
    if (auto why = why_no_phases("switchover_from", time, name); !why.empty()) return why;
  }
  if (class_room(scenario, k) == 0) return {};
  if (service_follows_volume(customers)) {
    return fmt::format("the service of {} depends on its volume", name);
  }
  if (maximum(customers.service) == 0) return fmt::format("the service of {} takes no time", name);
  if (auto why = why_no_phases("service", customers.service, name); !why.empty()) return why;
  if (scenario.preemption.service == ServiceRule::repeat_identical &&
      can_be_interrupted(scenario, k)) {
    return "repeat_identical has to remember a service time, which no finite chain can";
  }
  if (customers.patience && !exponential_rate(*customers.patience)) {
    return fmt::format("the patience of {} is not exponential", name);
  }
  if (counted_volumes(scenario, k).empty()) {
    return fmt::format("the volume of {} takes infinitely many values", name);
  }
  return {};
}

bool needs_cuts(const Scenario& scenario) { return system_room(scenario) == unbounded; }

/// The number of classes if none is known to be unstable.
std::size_t first_unstable_class(const std::vector<Stability>& verdicts) {
  return std::ranges::find(verdicts, Stability::unstable) - verdicts.begin();
}

/// The system with the unstable classes shut out. Empty unless the others are then the same.
std::optional<Scenario> stable_part(Scenario scenario, const std::vector<Stability>& verdicts) {
  const std::size_t first = first_unstable_class(verdicts);
  if (first == verdicts.size()) return scenario;
  if (first == 0 || !ignores_lower_classes(scenario)) return std::nullopt;
  for (std::size_t k = first; k < verdicts.size(); ++k) {
    if (verdicts[k] != Stability::unstable) return std::nullopt;
    scenario.classes[k].capacity = 0;
  }
  return scenario;
}

/// With any unbounded rooms cut where they are guessed to be full this share of the time.
StateCount size_of(const Scenario& scenario, double share, bool with_waits) {
  const std::vector<double> cuts = guess_cuts(scenario, share);
  if (const double longest = std::ranges::max(cuts); longest > state_limit) return {longest, true};
  return count_states(Model(scenario, cuts, with_waits));
}

Applicability conditions(const Scenario& system) {
  const auto refusal = [](std::string why) {
    return Applicability{Method::markov, false, std::move(why)};
  };
  for (std::size_t k = 0; k < system.classes.size(); ++k) {
    if (std::string why = why_not_markovian(system, k); !why.empty()) return refusal(why);
  }
  if (const double phases = arrival_phase_count(system); phases > arrival_phase_limit) {
    return refusal(fmt::format("the arrivals have {:g} phases together, and the limit is {:g}",
                               phases, arrival_phase_limit));
  }
  const std::vector<Stability> verdicts = stability_verdicts(system);
  const std::optional<Scenario> scenario = stable_part(system, verdicts);
  if (!scenario) {
    return refusal(fmt::format("{} is unstable, so the chain has no stationary distribution",
                               class_label(system.classes[first_unstable_class(verdicts)])));
  }
  const bool is_cut = needs_cuts(*scenario);
  const auto [states, is_lower_bound] = size_of(*scenario, rough_cut_share, false);
  const std::string size =
      fmt::format("{} {:.7g} states{}", is_lower_bound || is_cut ? "at least" : "about", states,
                  is_cut ? " with its unbounded rooms cut" : "");
  if (states <= state_limit) return {Method::markov, true, "a Markov chain of " + size};
  return refusal(fmt::format("the chain has {}, and the limit is {:.7g}", size, state_limit));
}

bool is_small_chain(const Scenario& scenario) {
  const auto is_stable = [](Stability verdict) { return verdict == Stability::stable; };
  return std::ranges::all_of(stability_verdicts(scenario), is_stable) &&
         size_of(scenario, fine_cut_share, false).states <= small_chain;
}

/// Waits take more states where services are interrupted, so they are the first thing to go.
Solution stable_solution(const Scenario& scenario, const SolveOptions& options) {
  const auto attempt = [&](bool with_waits) {
    if (needs_cuts(scenario)) return solve_with_cuts(scenario, with_waits, options);
    return ChainSolver(scenario, Model(scenario, {}, with_waits), options).finish();
  };
  if (!is_wanted(scenario, options, Metric::mean_wait)) return attempt(false);
  const Model plain(scenario, {}, false);
  if (std::ranges::all_of(plain.classes, &ClassModel::tells_who_has_begun)) return attempt(false);
  if (size_of(scenario, fair_cut_share, true).states <= state_limit) {
    Solution solution = attempt(true);
    if (!solution.rows.empty() || is_interrupted(options)) return solution;
  }
  Solution solution = attempt(false);
  if (!solution.rows.empty()) {
    solution.notes.emplace_back(
        "mean_wait is left out for classes that can be interrupted: it would take too many states");
  }
  return solution;
}

Solution solution_of(const Scenario& system, const SolveOptions& options) {
  const std::vector<Stability> verdicts = stability_verdicts(system);
  Solution solution = stable_solution(stable_part(system, verdicts).value_or(system), options);
  if (const std::size_t first = first_unstable_class(verdicts); first < verdicts.size()) {
    mark_unstable(solution.rows, system, first);
  }
  return solution;
}

}  // namespace
}  // namespace markov

const MethodDescription& markov_method() {
  using enum Feature;
  static const MethodDescription description = {
      .method = Method::markov,
      .features = {several_classes,
                   switchovers,
                   switchover_from,
                   repeated_switches,
                   repeated_service,
                   identical_repeats,
                   preemptive_loss,
                   no_preemption,
                   several_servers,
                   unlimited_servers,
                   processor_sharing,
                   volume_limit,
                   capacity,
                   class_capacity,
                   class_volume_limit,
                   volume_threshold,
                   push_out,
                   patience,
                   idle_stay,
                   idle_switch_to,
                   queue_dependent_speed,
                   service_per_volume,
                   queue_dependent_arrivals,
                   renewal_arrivals,
                   markovian_arrivals,
                   marked_arrivals,
                   batches},
      .metrics = stationary_metrics({Metric::busy_period_lst, Metric::busy_period_variance,
                                     Metric::mean_wait, Metric::wait_probability,
                                     Metric::volume_loss_probability, Metric::volume_cdf,
                                     Metric::number_volume_cdf}),
      .conditions = markov::conditions,
      .solve = markov::solution_of,
      .is_quick = markov::is_small_chain};
  return description;
}

}  // namespace switchq::analytic

#include "run/plan.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "engine/regeneration.hpp"
#include "experiment/roulette.hpp"
#include "experiment/transient.hpp"
#include "run/pilot.hpp"
#include "run/upper_classes.hpp"
#include "system_traits.hpp"
#include "trust/load.hpp"

namespace switchq::sim {
namespace {

// Shares of the budget. They are a choice, and follow what such systems are usually run for.
constexpr double transient_share = 0.25;
constexpr double roulette_share_beside_unstable = 0.5;
constexpr double roulette_share_beside_warm_up = 0.25;

/// A run needs 16 blocks, and a block is at least twice its warm-up.
constexpr double warm_ups_in_a_budget = 32;

/// After five times the memory of the arrivals, e^−5 of what the start did to the queue is left.
constexpr double arrival_memories_in_a_warm_up = 5;

/// A run that has seen no loss in this share of its budget will not see enough in the whole.
constexpr double share_without_a_loss = 1.0 / 8;

bool has_seen_a_loss(const std::vector<Estimate>& rows) {
  return std::ranges::any_of(
      rows, [](const Estimate& row) { return is_loss(row.quantity.metric) && row.value > 0; });
}

bool is_unbounded_single_server(const Scenario& system) {
  for (std::size_t k = 0; k < system.classes.size() && system.servers == 1; ++k) {
    if (!is_bounded(system, k)) return true;
  }
  return false;
}

void require_support(const Scenario& scenario, Features supported, std::string_view estimator) {
  const Features unsupported = scenarios::features_of(scenario).without(supported);
  if (unsupported.empty()) return;
  throw InputError(fmt::format("the simulator's {} estimates do not cover {}", estimator,
                               scenarios::describe(unsupported)));
}

}  // namespace

Plan::Plan(const Scenario& scenario, const SimulateOptions& options)
    : scenario_(scenario),
      request_(scenario, options.metrics),
      stability_(options.stability),
      streams_{scenario.run.seed, options.point},
      engine_(options.engine) {
  if (needs_stationary()) require_support(scenario, stationary_features, "stationary");
  if (needs_transient()) require_support(scenario, transient_features, "transient");
  stability_.resize(scenario.classes.size(), Stability::unknown);
  settling_ = std::ranges::find(stability_, Stability::unstable) - stability_.begin();
}

bool Plan::is_known_stable(std::size_t k) const {
  return stability_[k] == Stability::stable || is_bounded(scenario_, k);
}

bool Plan::needs_stationary() const {
  return std::ranges::any_of(request_.metrics(), [](Metric metric) {
    const Observed observed = recipe_of(metric).observed;
    return observed != Observed::transient_state && observed != Observed::nothing;
  });
}

bool Plan::needs_transient() const {
  return request_.has(Observed::transient_state) &&
         !points(scenario_.measure.transient_times).empty();
}

bool Plan::needs_rare_events() const {
  return request_.has(Metric::blocking_probability) || request_.has(Metric::loss_probability) ||
         request_.has(Metric::push_out_probability) || request_.has(Observed::lost_volume);
}

bool Plan::wants_only_losses() const { return std::ranges::all_of(request_.metrics(), is_loss); }

bool Plan::needs_roulette() const {
  return (has_saturated_class() || (steady_state_ && stays_busy_)) &&
         scenarios::features_of(scenario_).is_within(roulette_features) &&
         std::ranges::any_of(request_.metrics(), [this](Metric metric) {
           return roulette_gives(metric, has_saturated_class()) &&
                  scenarios::missing_points(metric, scenario_.measure).empty();
         });
}

/// A share of what the transient experiment leaves.
Budget Plan::share_of_budget(double share) const {
  Budget budget = nominal_budget(scenario_.run);
  if (budget.unit == periods_spent) return budget;
  budget.amount *= needs_transient() ? share * (1 - transient_share) : share;
  return budget;
}

Budget Plan::stationary_budget() const {
  const double roulette_share =
      has_saturated_class() ? roulette_share_beside_unstable : roulette_share_beside_warm_up;
  const Budget budget = share_of_budget(needs_roulette() ? 1 - roulette_share : 1);
  return steady_state_ ? in_arrivals(budget) : budget;
}

/// Where a warm-up would do as well, one busy period may take only as much of the budget as a
/// warm-up may. An unbounded queue near saturation settles no faster than it empties, so there the
/// limits only bound the memory, and the time lost if the queue is unstable.
double Plan::longest_busy_period(const Scenario& system) const {
  const double budget = in_arrivals(nominal_budget(scenario_.run)).amount;
  if (!is_unbounded_single_server(system)) {
    return std::clamp(budget / warm_ups_in_a_budget, 0x1p12, 0x1p21);
  }
  for (std::size_t k = 0; k < system.classes.size(); ++k) {
    if (!is_known_stable(k)) return std::clamp(budget / 8, 0x1p19, 0x1p21);
  }
  return std::clamp(budget / 2, 0x1p22, 0x1p25);
}

std::optional<Scenario> Plan::stationary_system() const {
  if (!needs_stationary()) return std::nullopt;
  return has_saturated_class() ? system_above(scenario_, settling_) : scenario_;
}

std::string Plan::describe_saturation() const {
  const bool known = stability_[settling_] == Stability::unstable;
  return fmt::format("class \"{}\" {}", scenario_.classes[settling_].name,
                     known ? "is unstable" : "looks unstable, or too near it for this budget");
}

void Plan::add_experiments_to(Campaign& campaign, BlockRunner& runner) {
  std::optional<Scenario> system = stationary_system();
  for (; system && !steady_state_ && !has_regeneration_points(Model(*system));
       system = stationary_system()) {
    retreat(runner);
  }
  stationary_.reset();
  rare_events_ = {};
  if (has_saturated_class()) {
    // Never run: it lists the rows of the whole system, most of which have no value.
    campaign.add(std::make_shared<StationaryExperiment>(scenario_, request_, Regenerative{},
                                                        streams_, Budget{}, EngineChoice::scalar),
                 [this](std::vector<Estimate>& rows) {
                   for (Estimate& row : rows) {
                     if (!row.value) row.note = "no stationary value: " + describe_saturation();
                   }
                 });
  }
  if (system) add_stationary(campaign, std::move(*system));
  if (needs_roulette()) add_roulette(campaign);
  if (needs_transient()) {
    const double share = needs_stationary() ? transient_share : 1;
    const Budget budget{in_arrivals(nominal_budget(scenario_.run)).amount * share};
    campaign.add(std::make_shared<TransientExperiment>(scenario_, request_, streams_, budget));
  }
}

Scheme Plan::scheme_for(const Scenario& system) const {
  if (steady_state_) return *steady_state_;
  const double budget = in_arrivals(nominal_budget(scenario_.run)).amount;
  return Regenerative{longest_busy_period(system), std::max(budget / warm_ups_in_a_budget, 0x1p12)};
}

void Plan::add_stationary(Campaign& campaign, Scenario system) {
  const Scheme scheme = scheme_for(system);
  stationary_ = std::make_shared<StationaryExperiment>(std::move(system), request_, scheme,
                                                       streams_, stationary_budget(), engine_);
  campaign.add(stationary_, [this](std::vector<Estimate>& rows) { review_stationary(rows); });
}

void Plan::review_stationary(std::vector<Estimate>& rows) const {
  if (has_saturated_class()) {
    std::erase_if(rows, [this](const Estimate& row) {
      return row.quantity.customer_class.value_or(settling_) >= settling_;
    });
  }
  const bool stand_in_emptied =
      !is_self_contained(scenario_, settling_) && stationary_->busy_periods() > 0;
  for (Estimate& row : rows) {
    if (stand_in_emptied) distrust(row, Doubt::lower_class_near_saturation);
    if (doubt_ && row.quantity.customer_class.value_or(first_doubtful_) >= first_doubtful_) {
      distrust(row, *doubt_, doubt_detail_);
    }
  }
}

void Plan::add_roulette(Campaign& campaign) const {
  const bool gives_cycles = scenarios::features_of(scenario_).is_within(roulette_cycle_features);
  const double share = !stationary_            ? 1
                       : has_saturated_class() ? roulette_share_beside_unstable
                                               : roulette_share_beside_warm_up;
  campaign.add(std::make_shared<RouletteExperiment>(
      scenario_, request_, gives_cycles ? settling_ : scenario_.classes.size(), streams_,
      share_of_budget(share)));
}

bool Plan::carry_out(Campaign& campaign, BlockRunner& runner) {
  const RunSettings& run = scenario_.run;
  if (run.relative_error || run.estimator == Estimator::rare_event) {
    if (!campaign.take_first_look()) return false;
  } else {
    const bool looks_early = wants_only_losses();
    if (looks_early && !campaign.spend(share_without_a_loss)) return false;
    if ((!looks_early || has_seen_a_loss(campaign.rows())) && !campaign.run()) return false;
  }
  const bool is_settled = stationary_ && !doubt_ && !stationary_->class_outlasting_warm_up();
  if (needs_rare_events() && is_settled && !runner.cut_short()) add_rare_events(campaign, runner);
  return campaign.run();
}

void Plan::add_rare_events(Campaign& campaign, BlockRunner& runner) {
  std::vector<Estimate> direct_rows = stationary_->rows();
  review_stationary(direct_rows);
  const Scenario system = stationary_system().value_or(scenario_);
  const std::vector<Quantity> losses = losses_to_split(system, direct_rows);
  if (losses.empty()) return;
  const double budget = in_arrivals(nominal_budget(scenario_.run)).amount;
  rare_events_ = prepare_rare_events(system, scheme_for(system), losses, streams_, budget, runner);
  campaign.give_up_on_unseen_losses();
  if (!rare_events_.experiment) return;
  campaign.add(rare_events_.experiment,
               [this](std::vector<Estimate>& rows) { review_stationary(rows); });
}

void Plan::retreat(BlockRunner& runner) {
  const Scenario system = stationary_system().value_or(scenario_);
  steady_state_.emplace();
  stays_busy_ = regenerates_when_empty(Model(system));
  const bool open_ended = scenario_.run.relative_error && !scenario_.run.arrivals;
  const double affordable =
      open_ended ? 0x1p20 : std::ceil(stationary_budget().amount / warm_ups_in_a_budget);
  const PilotLimits limits{.longest = std::clamp(4 * affordable, 0x1p20, 0x1p24),
                           .long_busy_period = stays_busy_ ? longest_busy_period(system) : 0};
  const std::optional<PilotFindings> found = run_pilot(system, streams_, limits, runner);
  if (!found) return;

  const std::size_t unsettled = found->unsettled_class.value_or(settling_);
  if (unsettled < settling_ && !is_known_stable(unsettled)) {
    settling_ = unsettled;
    steady_state_.reset();
    return;
  }
  // A short pilot may have met only one phase of the arrivals.
  const Load load(system);
  const Demand& demand = load.of_first(system.classes.size());
  const double wanted =
      found->unsettled_class
          ? never
          : std::max(found->needed.warm_up,
                     arrival_memories_in_a_warm_up * demand.arrival_memory * demand.rate);
  // A warm-up that costs next to nothing may as well be generous.
  steady_state_ = {std::ceil(std::clamp(wanted, affordable / 32, affordable)),
                   found->needed.memory};
  if (!found->stays_busy) {
    doubt_ = Doubt::freak_busy_period;
  } else if (found->unsettled_class) {
    doubt_ = Doubt::unsettled;
    if (found->needed.warm_up <= affordable && is_self_contained(system, unsettled)) {
      first_doubtful_ = unsettled;
    }
  } else if (wanted > affordable) {
    doubt_ = Doubt::unaffordable_warm_up;
    doubt_detail_ = fmt::format("{:.0e}", 3 * warm_ups_in_a_budget * wanted);
  }
}

std::string Plan::estimator() const {
  const bool has_split = rare_events_.experiment && !rare_events_.experiment->rows().empty();
  return fmt::format("{}{}", steady_state_ ? "steady_state" : "regenerative",
                     has_split ? "+rare_event" : "");
}

std::string Plan::engine() const {
  return stationary_ && stationary_->runs_in_lanes() ? "vector" : "scalar";
}

std::vector<std::string> Plan::notes() const {
  std::vector<std::string> notes;
  if (has_saturated_class() && needs_stationary()) {
    notes.push_back(describe_saturation() +
                    ", so it and the classes below it have no stationary results");
  }
  if (steady_state_) {
    notes.push_back(fmt::format(
        "the system {}, so the estimates come from independent steady-state runs, each after a "
        "warm-up of {:.0f} arrivals",
        stays_busy_ ? "almost never empties" : "seldom or never starts afresh",
        steady_state_->warm_up));
  }
  if (doubt_) notes.push_back(explain(*doubt_, doubt_detail_));
  notes.insert(notes.end(), rare_events_.notes.begin(), rare_events_.notes.end());
  return notes;
}

std::vector<CustomerCounts> Plan::counts() const {
  std::vector<CustomerCounts> counts;
  if (stationary_) counts = stationary_->counts();
  counts.resize(std::min(counts.size(), settling_));
  counts.resize(scenario_.classes.size());
  return counts;
}

}  // namespace switchq::sim

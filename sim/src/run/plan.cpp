#include "run/plan.hpp"

#include <fmt/format.h>

#include "estimate/estimators.hpp"
#include "experiment/roulette.hpp"
#include "experiment/transient.hpp"
#include "run/pilot.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

constexpr double transient_share = 0.25;

/// Stands in for an endless queue of a class that still delays the higher ones.
constexpr std::int64_t saturated_queue = 1000;

bool is_unbounded_single_server(const Scenario& system) {
  for (std::size_t k = 0; k < system.classes.size() && system.servers == 1; ++k) {
    if (!is_bounded(system, k)) return true;
  }
  return false;
}

/// Roulette sees the first periods of a busy period, not those of the long run. The two are alike
/// if no period depends on the state in which it begins.
bool periods_are_independent(const Scenario& scenario) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const CustomerClass& of = scenario.classes[k];
    if (takes_shared_room(scenario, k) || of.service_speed.size() > 1 ||
        !of.switchover_from.empty()) {
      return false;
    }
  }
  return true;
}

/// The first `count` classes by themselves.
Scenario upper_classes(Scenario scenario, std::size_t count) {
  scenario.classes.resize(count);
  scenario.measure.pgf_points = scenario.measure.joint_numbers = std::nullopt;
  return scenario;
}

}  // namespace

Plan::Plan(const Scenario& scenario, const SimulateOptions& options)
    : scenario_(scenario),
      stability_(options.stability),
      streams_{scenario.run.seed, options.point} {
  stability_.resize(scenario.classes.size(), Stability::unknown);
  settling_ = std::ranges::find(stability_, Stability::unstable) - stability_.begin();
}

bool Plan::is_known_stable(std::size_t k) const {
  return stability_[k] == Stability::stable || is_bounded(scenario_, k);
}

bool Plan::needs_roulette() const {
  return (has_saturated_class() || steady_state_) &&
         !(points(scenario_.measure.lst_points).empty() && points(scenario_.measure.times).empty());
}

/// A share of what the transient experiment leaves.
Budget Plan::share_of_budget(double share) const {
  Budget budget = nominal_budget(scenario_.run);
  if (budget.unit == periods_spent) return budget;
  budget.amount *=
      points(scenario_.measure.transient_times).empty() ? share : share * (1 - transient_share);
  return budget;
}

Budget Plan::stationary_budget() const {
  // An overloaded finite system is run for its losses; its busy periods are a side issue.
  const double share_beside_roulette = has_saturated_class() ? 0.5 : 0.75;
  const Budget budget = share_of_budget(needs_roulette() ? share_beside_roulette : 1);
  return steady_state_ ? in_arrivals(budget) : budget;
}

/// Where a warm-up would do as well, one busy period may take only a small part of the budget. An
/// unbounded queue near saturation settles no faster than it empties, so there the limit is memory.
double Plan::patience(const Scenario& system) const {
  const double budget = in_arrivals(nominal_budget(scenario_.run)).amount;
  if (!is_unbounded_single_server(system)) return std::clamp(budget / 32, 0x1p12, 0x1p21);
  for (std::size_t k = 0; k < system.classes.size(); ++k) {
    if (!is_known_stable(k)) return std::clamp(budget / 8, 0x1p19, 0x1p21);
  }
  return std::clamp(budget / 2, 0x1p22, 0x1p25);
}

/// The system whose long run gives the results of the classes above a saturated one, if any does.
std::optional<Scenario> Plan::stationary_system() const {
  if (!has_saturated_class()) return scenario_;
  bool anybody_enters = false;
  for (std::size_t k = 0; k < settling_; ++k) anybody_enters |= can_enter(scenario_, k);
  if (!anybody_enters || scenario_.discipline != Discipline::priority) return std::nullopt;
  if (is_self_contained(scenario_, settling_)) return upper_classes(scenario_, settling_);
  // Customers who are never served would keep their room for good.
  for (std::size_t k = settling_; k < scenario_.classes.size(); ++k) {
    if (takes_shared_room(scenario_, k)) return std::nullopt;
  }
  Scenario system = upper_classes(scenario_, settling_ + 1);
  system.classes.back().capacity = system.servers + saturated_queue;
  return system;
}

std::string Plan::describe_saturation() const {
  const bool known = stability_[settling_] == Stability::unstable;
  return fmt::format("class \"{}\" {}", scenario_.classes[settling_].name,
                     known ? "is unstable" : "looks unstable, or too near it for this budget");
}

void Plan::add_experiments_to(Campaign& campaign) {
  stationary_.reset();
  rare_events_ = {};
  if (has_saturated_class()) {
    // Never run: it lists the rows of the whole system, most of which have no value.
    campaign.add(
        std::make_shared<StationaryExperiment>(scenario_, Regenerative{}, streams_, Budget{}),
        [this](std::vector<Estimate>& rows) {
          for (Estimate& row : rows) {
            if (!row.value) row.note = "no stationary value: " + describe_saturation();
          }
        });
  }
  if (auto system = stationary_system()) add_stationary(campaign, std::move(*system));
  if (needs_roulette()) add_roulette(campaign);
  if (!points(scenario_.measure.transient_times).empty()) {
    const Budget budget{in_arrivals(nominal_budget(scenario_.run)).amount * transient_share};
    campaign.add(std::make_shared<TransientExperiment>(scenario_, streams_, budget));
  }
}

Scheme Plan::scheme_for(const Scenario& system) const {
  if (steady_state_) return *steady_state_;
  return Regenerative{patience(system)};
}

void Plan::add_stationary(Campaign& campaign, Scenario system) {
  const Scheme scheme = scheme_for(system);
  stationary_ = std::make_shared<StationaryExperiment>(std::move(system), scheme, streams_,
                                                       stationary_budget());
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
    if (stand_in_emptied) {
      distrust(row, "interval unreliable: a lower class is too near saturation");
    }
    if (!doubt_.empty() &&
        row.quantity.customer_class.value_or(first_doubtful_) >= first_doubtful_) {
      distrust(row, "interval unreliable: " + doubt_);
    }
  }
}

void Plan::add_roulette(Campaign& campaign) const {
  const std::size_t first_class =
      periods_are_independent(scenario_) ? settling_ : scenario_.classes.size();
  const double share = !stationary_ ? 1 : has_saturated_class() ? 0.5 : 0.25;
  campaign.add(std::make_shared<RouletteExperiment>(scenario_, first_class, streams_,
                                                    share_of_budget(share)));
}

bool Plan::carry_out(Campaign& campaign, BlockRunner& runner) {
  const RunSettings& run = scenario_.run;
  const bool decides_early = run.relative_error || run.estimator == Estimator::rare_event;
  if (!(decides_early ? campaign.take_first_look() : campaign.run())) return false;
  const bool is_settled = stationary_ && doubt_.empty() && !stationary_->class_outlasting_warm_up();
  if (is_settled && !runner.cut_short()) add_rare_events(campaign, runner);
  return campaign.run();
}

void Plan::add_rare_events(Campaign& campaign, BlockRunner& runner) {
  std::vector<Estimate> direct_rows = stationary_->rows();
  review_stationary(direct_rows);
  const Scenario system = stationary_system().value_or(scenario_);
  const std::vector<std::size_t> classes = classes_to_split(system, direct_rows);
  if (classes.empty()) return;
  const double budget = in_arrivals(nominal_budget(scenario_.run)).amount;
  rare_events_ = prepare_rare_events(system, scheme_for(system), classes, streams_, budget, runner);
  campaign.give_up_on_unseen_losses();
  if (!rare_events_.experiment) return;
  campaign.add(rare_events_.experiment,
               [this](std::vector<Estimate>& rows) { review_stationary(rows); });
}

void Plan::retreat(BlockRunner& runner) {
  const Scenario system = stationary_system().value_or(scenario_);
  steady_state_.emplace();
  // A block is at least twice its warm-up, and 16 blocks must fit the budget.
  const bool open_ended = scenario_.run.relative_error && !scenario_.run.arrivals;
  const double affordable = open_ended ? 0x1p20 : std::ceil(stationary_budget().amount / 32);
  const PilotLimits limits{.longest = std::clamp(4 * affordable, 0x1p20, 0x1p24),
                           .long_busy_period = patience(system)};
  const std::optional<PilotFindings> found = run_pilot(system, streams_, limits, runner);
  if (!found) return;

  const std::size_t unsettled = found->unsettled_class.value_or(settling_);
  if (unsettled < settling_ && !is_known_stable(unsettled)) {
    settling_ = unsettled;
    steady_state_.reset();
    return;
  }
  const double wanted = found->unsettled_class ? never : found->needed.warm_up;
  // A warm-up that costs next to nothing may as well be generous.
  steady_state_ = {std::ceil(std::clamp(wanted, affordable / 32, affordable)),
                   found->needed.memory};
  if (!found->stays_busy) {
    doubt_ = "the system usually empties soon, yet once stayed busy for very long";
  } else if (found->unsettled_class) {
    doubt_ = "the system had not settled by the end of a trial run; use a larger budget";
    if (found->needed.warm_up <= affordable && is_self_contained(system, unsettled)) {
      first_doubtful_ = unsettled;
    }
  } else if (wanted > affordable) {
    doubt_ = fmt::format("the budget is too small for the warm-up; use {:.0e} arrivals or more",
                         100 * wanted);
  }
}

std::string Plan::estimator() const {
  const bool has_split = rare_events_.experiment && !rare_events_.experiment->rows().empty();
  return fmt::format("{}{}", steady_state_ ? "steady_state" : "regenerative",
                     has_split ? "+rare_event" : "");
}

std::vector<std::string> Plan::notes() const {
  std::vector<std::string> notes;
  if (has_saturated_class()) {
    notes.push_back(describe_saturation() +
                    ", so it and the classes below it have no stationary results");
  }
  if (steady_state_) {
    notes.push_back(fmt::format(
        "the system almost never empties, so the estimates come from independent steady-state "
        "runs, each after a warm-up of {:.0f} arrivals",
        steady_state_->warm_up));
  }
  if (!doubt_.empty()) notes.push_back(doubt_);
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

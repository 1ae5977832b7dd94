#include "rare/rare_events.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "distributions/law.hpp"
#include "estimate/estimators.hpp"
#include "rare/pilot_run.hpp"
#include "rare/splitting_experiment.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// `auto` keeps a direct estimate whose relative standard error is at most this, which takes 100
/// independent losses.
constexpr double worst_direct_error = 0.1;

/// A run to a precision has no budget to keep to, and cannot succeed without a full pilot run.
/// Empirical: this many usual budgets are enough for the systems of `calibrate rare`.
constexpr double open_ended_pilot_budgets = 8;

std::optional<ClassLoss> class_loss_of(const Quantity& quantity) {
  const auto kind = std::ranges::find(loss_kinds, quantity.metric, metric_of);
  if (kind == loss_kinds.end() || !quantity.customer_class) return std::nullopt;
  return ClassLoss{*kind, *quantity.customer_class};
}

/// The lost volume also counts those who abandon or are lost by interruption, which no importance
/// function follows. And its estimate has a variance only if the volume has one.
bool can_be_split(const Scenario& scenario, const ClassLoss& loss) {
  const std::size_t k = loss.customer_class;
  return can_suffer(scenario, loss) &&
         (loss.kind != LossKind::volume ||
          (!can_abandon(scenario, k) && !can_be_lost_by_interruption(scenario, k) &&
           std::isfinite(raw_moment(scenario.classes[k].volume, 2))));
}

std::string_view noun_for(LossKind kind) {
  switch (kind) {
    case LossKind::refusal:
      return "blocking";
    case LossKind::push_out:
      return "push-out";
    case LossKind::volume:
      break;
  }
  return "volume loss";
}

std::vector<std::string> notes_on(const PilotRun& pilot, const SplitSystem& system) {
  std::vector<std::string> notes;
  const auto add_note = [&](LossKind kind, PilotRun::Outlook outlook, std::string_view reason) {
    std::vector<std::string> names;
    for (std::size_t loss = 0; loss < system.wanted.size(); ++loss) {
      if (system.wanted[loss].kind != kind || pilot.outlook(loss) != outlook) continue;
      names.push_back(system.scenario.classes[system.wanted[loss].customer_class].name);
    }
    if (names.empty()) return;
    notes.push_back(fmt::format("the {} of class{} \"{}\" is from the direct run: {}",
                                noun_for(kind), names.size() > 1 ? "es" : "",
                                fmt::join(names, "\", \""), reason));
  };
  for (const LossKind kind : loss_kinds) {
    add_note(kind, PilotRun::Outlook::out_of_reach,
             "such losses are impossible, or beyond the reach of splitting");
    add_note(kind, PilotRun::Outlook::unknown,
             "splitting did not reach such a loss within this budget");
  }
  return notes;
}

}  // namespace

std::vector<Quantity> losses_to_split(const Scenario& scenario,
                                      const std::vector<Estimate>& direct_rows) {
  const Estimator estimator = scenario.run.estimator;
  std::vector<Quantity> losses;
  if (!scenarios::features_of(scenario).is_within(splitting_features)) return losses;
  for (const Estimate& row : direct_rows) {
    const std::optional<ClassLoss> loss = class_loss_of(row.quantity);
    if (!loss || is_certain(row) || !can_be_split(scenario, *loss)) continue;
    const bool enough =
        row.value > 0 && row.std_error <= worst_direct_error * row.value.value_or(0);
    if (estimator == Estimator::rare_event || (estimator == Estimator::automatic && !enough)) {
      losses.push_back(row.quantity);
    }
  }
  return losses;
}

RareEvents prepare_rare_events(const Scenario& system, const Scheme& scheme,
                               const std::vector<Quantity>& losses, const StreamKey& streams,
                               double budget, BlockRunner& runner) {
  std::vector<ClassLoss> wanted;
  wanted.reserve(losses.size());
  for (const Quantity& loss : losses) wanted.push_back(class_loss_of(loss).value());
  std::ranges::stable_sort(wanted, {}, &ClassLoss::customer_class);
  auto split_system = std::make_unique<const SplitSystem>(system, scheme, std::move(wanted));

  const RunSettings& run = system.run;
  const bool open_ended = run.relative_error && !run.arrivals && !run.busy_periods;
  const PilotRun pilot(*split_system, streams, budget,
                       open_ended ? open_ended_pilot_budgets * budget : budget, runner);
  RareEvents result{.pilot_arrivals = static_cast<std::uint64_t>(pilot.arrivals())};
  if (runner.cut_short()) return result;
  result.notes = notes_on(pilot, *split_system);
  for (std::size_t loss = 0; loss < losses.size(); ++loss) {
    if (pilot.outlook(loss) != PilotRun::Outlook::reached) continue;
    result.experiment = splitting_experiment(std::move(split_system), pilot, streams, budget);
    break;
  }
  return result;
}

}  // namespace switchq::sim

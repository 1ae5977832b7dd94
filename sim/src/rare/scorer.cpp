#include "rare/scorer.hpp"

#include <algorithm>
#include <cmath>

#include "arrivals/rates.hpp"

namespace switchq::sim {
namespace {

// Empirical, on the systems of `calibrate rare`. Neither of the first two can bias an estimate.

/// The most time to spend on scoring an arrival, in events of an engine.
constexpr double most_scoring_cost = 4;
/// The excess of a volume that seldom overflows is slow to draw, so it is drawn only this often.
constexpr double least_share_of_excesses = 1.0 / 32;
/// A lag counts as at most this many levels, so that one odd path cannot decide the mean.
constexpr std::size_t longest_lag = 6;

}  // namespace

Scorer::Scorer(const SplitSystem& system, const SplitPlan& plan, Variates& variates, Tally& tally)
    : system_(system), model_(system.model), plan_(plan), variates_(variates), tally_(tally) {
  double cost = 0;
  for (std::size_t k = 0; k < model_.class_count; ++k) {
    OfClass& of = classes_.emplace_back();
    of.is_poisson = is_poisson(system.scenario, k);
    if (of.is_poisson) poisson_classes_.push_back(k);
    of.wants_volume = system.wants({LossKind::volume, k});
    if (!of.wants_volume && !system.wants({LossKind::refusal, k})) continue;
    of.ample_room = maximum(system.scenario.classes[k].volume);
    // A bounded volume needs its survival function only near a limit.
    constexpr double cost_of_a_look = 0.2;
    cost += of.ample_room < never ? cost_of_a_look : model_.laws[volume_of(k)]->survival_cost();
  }
  share_by_rates([](std::size_t /*k*/) { return 0; });
  scored_share_ = most_scoring_cost / std::max(cost, most_scoring_cost);
  scored_weight_ = 1 / scored_share_;
  if (plan.is_pilot) lag_sums_.assign(plan.levels.size(), std::vector<double>(system.rules.size()));
}

// The refused volume is E[V; V > room] = P(V > room) (room + E[V − room | V > room]).
void Scorer::refuse(std::size_t k, double room, double weight, std::size_t level) {
  const double chance = model_.laws[volume_of(k)]->survival(room);
  if (chance == 0) return;
  add_loss({LossKind::refusal, k}, weight * chance, level);
  if (!classes_[k].wants_volume) return;
  double volume = std::max(room, 0.0);
  const double drawn_share = std::max(chance, least_share_of_excesses);
  if (variates_.draw(unit_uniform) < drawn_share) {
    const Source volumes = plan_.tilt != nullptr ? plan_.tilt->true_volumes + k : volume_of(k);
    volume += (variates_.draw_between(volumes, room, never) - volume) / drawn_share;
  }
  add_loss({LossKind::volume, k}, weight * chance * volume, level);
}

void Scorer::pushed_out(std::size_t k, double volume, double weight, std::size_t level) {
  add_loss({LossKind::push_out, k}, weight, level);
  add_loss({LossKind::volume, k}, weight * volume, level);
}

void Scorer::add_loss(const ClassLoss& loss, double amount, std::size_t level) {
  tally_[system_.slots.classes[loss.customer_class].lost(loss.kind)] += amount;
  if (!plan_.is_pilot) return;
  for (std::size_t j = 0; j < system_.rules.size(); ++j) {
    const double mean = level == 0 ? 1 : lag_sums_[level][j] / static_cast<double>(level);
    tally_[system_.slots.lags(loss) + j] += amount * mean;
  }
}

// A function that lags n levels behind would by itself have given this path 2^n times fewer trials.
// That is its lag factor.
void Scorer::note_climb(const Readings& readings, const Arrival& arrival, std::size_t level) {
  const auto steps = system_.rules.steps_of(arrival.customer_class);
  ++tally_[system_.slots.climbs];
  for (std::size_t j = 0; j < steps.size(); ++j) {
    const double reading = readings[j] + steps[j](arrival.volume);
    std::size_t lag = 0;
    while (lag < std::min(level, longest_lag) && reading < plan_.levels[level - lag].entry[j])
      ++lag;
    lag_sums_[level][j] = lag_sums_[level - 1][j] + static_cast<double>(1U << lag);
    if (lag == 0) ++tally_[system_.slots.climbs_led + j];
  }
}

void Scorer::finish() {
  const SplitSlots::Flows& whole = system_.slots.system;
  for (std::size_t k = 0; k < classes_.size(); ++k) {
    const SplitSlots::Flows& own = system_.slots.classes[k];
    const double offered = classes_[k].offered;
    const double volume = offered > 0 ? offered * mean(system_.scenario.classes[k].volume) : 0;
    tally_[whole.offered_customers] += tally_[own.offered_customers] = offered;
    tally_[whole.offered_volume] += tally_[own.offered_volume] = volume;
    for (const LossKind kind : loss_kinds) tally_[whole.lost(kind)] += tally_[own.lost(kind)];
  }
}

}  // namespace switchq::sim

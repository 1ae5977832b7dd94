#include "trust/saturation_check.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <fmt/format.h>

#include "engine/model.hpp"
#include "measure/request.hpp"
#include "system_traits.hpp"
#include "trust/doubt.hpp"

namespace switchq::sim {
namespace {

// The skewness of an estimator over a run of length 1, for reflected Brownian motion. It falls with
// the square root of the length.
constexpr double skewness_of_mean_queue = 10.6;
constexpr double skewness_of_queue_variance = 41.6;
constexpr double skewness_of_mean_period = 3;
constexpr double skewness_of_period_variance = 16.3;

/// Up to here the longer arm of the interval keeps its coverage. Empirical, on M/M/1 at load 0.95.
constexpr double most_foreseen_skewness = 0.75;

/// What any share of the time or of the customers needs. Empirical, on the same system.
constexpr double shortest_length = 36;

struct Needs {
  double skewness = 0;
  double length = shortest_length;
};

Needs needs_of_skewness(double skewness) {
  return {skewness, std::max(shortest_length, std::pow(skewness / most_foreseen_skewness, 2))};
}

Needs needs_of(const Quantity& quantity) {
  const Recipe recipe = recipe_of(quantity.metric);
  // The work done follows the work that arrives, however slowly the queue changes.
  if (recipe.observed == Observed::serving || recipe.observed == Observed::completions) {
    return {.length = 0};
  }
  const bool of_period = is_period(recipe.observed);
  switch (recipe.statistic) {
    case Statistic::mean:
      return needs_of_skewness(of_period ? skewness_of_mean_period : skewness_of_mean_queue);
    case Statistic::variance:
      return needs_of_skewness(of_period ? skewness_of_period_variance
                                         : skewness_of_queue_variance);
    case Statistic::quantile:
      // A queue reaches its quantile only in a like share of its stretches.
      return {.length = shortest_length / (1 - std::get<double>(quantity.at))};
    case Statistic::transform:
    case Statistic::cdf:
    case Statistic::share:
      break;
  }
  return {.length = of_period ? 0 : shortest_length};
}

}  // namespace

SaturationCheck::Level SaturationCheck::level_of(const Scenario& scenario, const Load& load,
                                                 const Seen& seen, std::size_t k) {
  const ClassLoad& own = load.of(k);
  if (own.own.rate == 0) return {never};
  const std::size_t classes = scenario.classes.size();
  const bool in_own_line =
      scenario.discipline == Discipline::priority && !takes_shared_room(scenario, k);
  const std::size_t count = in_own_line ? k + 1 : classes;

  double slack = 1 - load.of_first(count).load;
  double variance = load.of_first(count).work_variance;
  for (std::size_t each = 0; each < count; ++each) {
    const double share = seen.switching_shares[each];
    const WorkMoments& switches = load.of(each).switch_moments;
    // Switches to a class that never comes are made only ahead, and hold nobody up.
    if (share == 0 || switches[1] == 0) continue;
    variance += share * switches[2] / switches[1];
    // The switch that opens a busy period does not slow the last class once it has a backlog.
    slack -= each + 1 < count ? share : std::min(share, load.of(each).switching_under_backlog);
  }
  // The load is rough under some rules, so the time that the server was seen idle bounds the slack.
  double drift = std::max(std::abs(slack), seen.idle.low);
  if (count == classes && scenario.servers == 1 && load.of_first(count).has_unbounded_room) {
    drift = std::min(drift, seen.idle.high + seen.switching_shares.back());
  }
  // A room of K places adds (2π/K)² to the square of the drift in the spectral gap of M/M/1/K.
  const double by_room = 2 * std::numbers::pi / own.places;
  double length = seen.elapsed_time * (drift * drift + by_room * by_room) / std::max(variance, 0.0);
  if (const auto& patience = scenario.classes[k].patience) {
    // A queue of impatient customers is renewed within their patience.
    length = std::max(length, seen.elapsed_time / (2 * mean(*patience)));
  }
  return {length, own.places == never ? 1 : std::clamp(slack / by_room, 0.0, 1.0)};
}

SaturationCheck::SaturationCheck(const Scenario& scenario, const Load& load, const Seen& seen) {
  Level shortest{never};
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const Level own = level_of(scenario, load, seen, k);
    if (own.length < shortest.length) shortest = own;
    levels_.push_back(shortest);
  }
}

void SaturationCheck::judge(Estimate& estimate) const {
  if (!estimate.value || estimate.std_error == 0) return;
  std::size_t k = estimate.quantity.customer_class.value_or(levels_.size() - 1);
  const Observed observed = recipe_of(estimate.quantity.metric).observed;
  if (observed == Observed::service_cycle || observed == Observed::switch_cycle) {
    // These hold busy periods of the classes above, and nothing of their own queue.
    if (k == 0) return;
    --k;
  }
  const Level& level = levels_[k];
  const Needs needs = needs_of(estimate.quantity);
  if (level.openness > 0 && needs.skewness > 0) {
    const double foreseen =
        level.openness * std::min(needs.skewness / std::sqrt(level.length), 1.0);
    if (foreseen > std::abs(estimate.shape.skewness)) estimate.shape.skewness = foreseen;
  }
  if (level.length < needs.length) {
    distrust(estimate, Doubt::near_saturation,
             fmt::format("{:.3g}", std::ceil(needs.length / level.length)));
  }
}

}  // namespace switchq::sim

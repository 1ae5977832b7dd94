#include "rare/unreached.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "arrivals/rates.hpp"
#include "distributions/law.hpp"
#include "estimate/estimators.hpp"
#include "internal/facts.hpp"
#include "system_traits.hpp"
#include "trust/burstiness.hpp"
#include "trust/drawn_magnitudes.hpp"

namespace switchq::sim {
namespace {

/// Levels change only at arrivals, so they follow the age of a service only if it spans a fair
/// share of a gap between them. Empirical, on services with a rare slow branch.
constexpr double briefest_followed_service = 0.1;

/// The chance of the largest of some listed values, or of the part of a mixture that goes highest.
/// It is 1 for other distributions.
double chance_of_top(const Distribution& distribution) {
  if (const auto* mixture = std::get_if<Mixture>(&distribution)) {
    const auto top = std::ranges::max_element(mixture->of, {}, typical);
    return mixture->probabilities[top - mixture->of.begin()] * chance_of_top(*top);
  }
  if (!std::holds_alternative<Discrete>(distribution)) return 1;
  return law_of(distribution)->survival(std::nextafter(maximum(distribution), -never));
}

/// How often the rarest phase with more arrivals than usual begins, per unit of time.
double rate_of_rarest_burst(const Scenario& scenario, std::size_t k) {
  double rate = never;
  for (const Burstiness::Phase& phase : burstiness_of(scenario, k).phases) {
    if (phase.relative_rate > 1) rate = std::min(rate, phase.time_share / phase.mean_stay);
  }
  return rate;
}

/// Between customers of any class.
double mean_gap_of(const Scenario& scenario) {
  double rate = 0;
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) rate += mean_arrival_rate(scenario, k);
  return 1 / rate;
}

}  // namespace

std::optional<std::string> seldom_drawn_cause(const SplitSystem& system, const Tally& totals) {
  const Scenario& scenario = system.scenario;
  const double time = totals[arrivals_spent] * mean_gap_of(scenario);
  for (std::size_t k = 0; k < system.importance.relevant_classes; ++k) {
    if (!can_enter(scenario, k)) continue;
    const CustomerClass& of = scenario.classes[k];
    const auto name = [&](const char* part) {
      return fmt::format("{}class \"{}\"", part, of.name);
    };
    const double arrived = totals[system.slots.arrived + k];
    if (arrived < fewest_events) return name("");
    double rarest = 1;
    scenarios::for_each_distribution(
        of, [&](const Distribution& each) { rarest = std::min(rarest, chance_of_top(each)); });
    if (arrived * rarest < fewest_events) return name("the largest time or volume of ");
    if (of.batch && arrived / mean_batch(of) * chance_of_top(*of.batch) < fewest_events) {
      return name("the largest batch of ");
    }
    if (time * rate_of_rarest_burst(scenario, k) < fewest_events) return name("a busy phase of ");
  }
  return std::nullopt;
}

// Each level doubles the chances to draw a long service, if arrivals often see its age. A brief
// service, or a switch, has only the chances that the original run gives it.
double share_of_unreached_times(const SplitSystem& system, const Tally& totals,
                                std::size_t levels) {
  const Scenario& scenario = system.scenario;
  const double gap = mean_gap_of(scenario);
  const double plain_time = totals[system.slots.original_arrivals] * gap;
  const double split_time = std::ldexp(plain_time, static_cast<int>(levels));
  double share = 0;
  for (std::size_t k = 0; k < system.importance.relevant_classes; ++k) {
    const CustomerClass& of = scenario.classes[k];
    if (may_drag_on(of.service)) {
      const bool is_followed = typical(of.service) > briefest_followed_service * gap;
      share += services_of(scenario, k).rare_in(is_followed ? split_time : plain_time).sum;
    }
    if (has_switch_that_may_drag_on(of)) share += switches_of(scenario, k).rare_in(plain_time).sum;
  }
  return share;
}

}  // namespace switchq::sim

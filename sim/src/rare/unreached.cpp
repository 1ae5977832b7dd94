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

/// The fewest customers that can leave no room for another, or less.
double fewest_to_fill(const Scenario& scenario) {
  double places = scenario.capacity ? static_cast<double>(*scenario.capacity) : never;
  double room = scenario.volume_limit.value_or(never);
  double largest = 0;
  for (const CustomerClass& of : scenario.classes) {
    if (of.capacity) places = std::min(places, static_cast<double>(*of.capacity));
    room = std::min({room, of.volume_limit.value_or(never), of.volume_threshold.value_or(never)});
    largest = std::max(largest, maximum(of.volume));
  }
  return room < never && largest > 0 ? std::min(places, std::floor(room / largest)) : places;
}

/// The rate at which a loss can grow while the server is held up; infinite if it is not known. With
/// Poisson arrivals at one server, the queue has a geometric tail, so each of the K customers who
/// fill it makes a loss p about z = p^(−1/K) times as likely. The N who come in a time x then give
/// E z^N = exp(λx (z − 1)). Squaring z is a margin for tails that are not quite geometric.
double growth_of_loss(const SplitSystem& system, double probability) {
  const double customers = fewest_to_fill(system.scenario);
  if (!scenarios::features_of(system.scenario).is_within(tilt_features) || customers < 1) {
    return never;
  }
  return std::expm1(-2 * std::log(probability) / customers) / mean_gap_of(system.scenario);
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
double loss_from_unreached_times(const SplitSystem& system, const Tally& totals, std::size_t levels,
                                 double probability) {
  const Scenario& scenario = system.scenario;
  const double gap = mean_gap_of(scenario);
  const double plain_time = totals[system.slots.original_arrivals] * gap;
  const double split_time = std::ldexp(plain_time, static_cast<int>(levels));
  const double growth = growth_of_loss(system, probability);
  const auto loss_during = [&](double time) {
    return std::min(1.0, probability * std::exp(growth * time));
  };
  double loss = 0;
  for (std::size_t k = 0; k < system.importance.relevant_classes; ++k) {
    const CustomerClass& of = scenario.classes[k];
    if (may_drag_on(of.service)) {
      const bool is_followed = typical(of.service) > briefest_followed_service * gap;
      loss +=
          services_of(scenario, k).rare_sum_in(is_followed ? split_time : plain_time, loss_during);
    }
    if (has_switch_that_may_drag_on(of)) {
      loss += switches_of(scenario, k).rare_sum_in(plain_time, loss_during);
    }
  }
  return loss;
}

}  // namespace switchq::sim

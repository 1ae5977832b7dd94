#include "identities.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "internal/arrivals.hpp"
#include "internal/features.hpp"
#include "offered.hpp"
#include "rows.hpp"

namespace switchq {
namespace validation {
namespace {

using scenarios::Feature;
using scenarios::Features;

// The features under which each law holds; docs/validating.md states the laws. None of them takes
// arrivals to see time averages: shares of arrivals and shares of time are measured apart.

/// These change who is served when, but not what counts as arriving, waiting or leaving.
constexpr Features rules_of_service = {Feature::several_classes,
                                       Feature::switchovers,
                                       Feature::switchover_from,
                                       Feature::repeated_switches,
                                       Feature::repeated_service,
                                       Feature::identical_repeats,
                                       Feature::preemptive_loss,
                                       Feature::no_preemption,
                                       Feature::fifo,
                                       Feature::volume_limit,
                                       Feature::capacity,
                                       Feature::class_capacity,
                                       Feature::class_volume_limit,
                                       Feature::volume_threshold,
                                       Feature::push_out,
                                       Feature::patience,
                                       Feature::idle_stay,
                                       Feature::idle_switch_to,
                                       Feature::queue_dependent_speed,
                                       Feature::service_per_volume,
                                       Feature::pairs};
/// The scenario gives their mean rate, which a log's run does not keep to: it ends with its last
/// customer.
constexpr Features stationary_arrivals = {Feature::queue_dependent_arrivals,
                                          Feature::renewal_arrivals, Feature::markovian_arrivals,
                                          Feature::marked_arrivals, Feature::batches};
constexpr Features any_arrivals = stationary_arrivals.with({Feature::replay});
constexpr Features any_servers = {Feature::several_servers, Feature::unlimited_servers,
                                  Feature::processor_sharing};

constexpr Features counts_support = rules_of_service.with(any_arrivals).with(any_servers);
constexpr Features flow_support = rules_of_service.with(stationary_arrivals).with(any_servers);
constexpr Features littles_law_support = counts_support;
constexpr Features waits_support =
    rules_of_service.with(any_arrivals).with({Feature::several_servers});
constexpr Features time_shares_support =
    rules_of_service.with(any_arrivals).with({Feature::processor_sharing});

/// A number that is not negative, with bounds. It is NaN if an estimate behind it is missing.
struct Bounded {
  double value = 0;
  double low = value;
  double high = value;
  bool reliable = true;
};

Bounded operator+(const Bounded& a, const Bounded& b) {
  return {a.value + b.value, a.low + b.low, a.high + b.high, a.reliable && b.reliable};
}

Bounded operator*(const Bounded& a, const Bounded& b) {
  return {a.value * b.value, a.low * b.low, a.high * b.high, a.reliable && b.reliable};
}

Bounded operator/(const Bounded& a, const Bounded& b) {
  if (!(b.low > 0)) return {NAN};
  return {a.value / b.value, a.low / b.high, a.high / b.low, a.reliable && b.reliable};
}

Bounded complement(const Bounded& share) {
  const auto rest = [](double x) { return std::max(1 - x, 0.0); };
  return {rest(share.value), rest(share.high), rest(share.low), share.reliable};
}

class Checker {
 public:
  Checker(const Scenario& scenario, const Simulation& simulation, double confidence)
      : scenario_(scenario),
        features_(scenarios::features_of(scenario)),
        mean_rates_(offered_rates(scenario)),
        simulation_(simulation),
        confidence_(confidence) {}

  std::vector<Identity> run() && {
    for_each_class(counts_support, &Checker::customer_counts);
    for_each_class(flow_support, &Checker::flow_balance);
    for_each_class(littles_law_support, &Checker::littles_law);
    if (features_.is_within(time_shares_support)) time_shares();
    for_each_class(waits_support, &Checker::littles_law_for_waits);
    for_each_class(waits_support, &Checker::abandonment_rate);
    return std::move(identities_);
  }

 private:
  void for_each_class(Features supported, void (Checker::*check)(std::size_t)) {
    if (!features_.is_within(supported)) return;
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) (this->*check)(k);
  }

  [[nodiscard]] bool rate_follows_queue(std::size_t k) const {
    const CustomerClass& customers = scenario_.classes[k];
    return scenarios::is_poisson(customers) && scenarios::poisson_rates(customers).size() > 1;
  }

  [[nodiscard]] Bounded measured(const Quantity& quantity, double if_absent = NAN) const {
    const Estimate* row = find_row(simulation_.rows, quantity);
    if (row == nullptr) return {if_absent};
    if (!row->value) return {NAN};
    const Interval interval = interval_at(*row, confidence_);
    return {*row->value, std::max(interval.low, 0.0), interval.high, row->reliable};
  }

  /// The mean rate of customers, admitted or not. One that follows the queue is the sum of
  /// rate(n) P(n).
  [[nodiscard]] Bounded offered_rate(std::size_t k) const {
    if (!rate_follows_queue(k)) return {mean_rates_[k]};
    const CustomerClass& customers = scenario_.classes[k];
    const std::vector<double>& rates = scenarios::poisson_rates(customers);
    const auto listed =
        std::min(rates.size() - 1, static_cast<std::size_t>(scenario_.measure.numbers_up_to) + 1);
    Bounded rate;
    Bounded covered;
    for (std::size_t n = 0; n < listed; ++n) {
      const Bounded share = measured({Metric::number_pmf, k, static_cast<double>(n)});
      rate = rate + Bounded{rates[n]} * share;
      covered = covered + share;
    }
    // Past the last measured number, the rate is known only to lie among the remaining ones.
    const auto [least, most] = std::ranges::minmax(std::span(rates).subspan(listed));
    rate = rate + Bounded{rates[listed], least, most} * complement(covered);
    return rate * Bounded{customers.batch ? mean(*customers.batch) : 1};
  }

  [[nodiscard]] Bounded admitted_rate(std::size_t k) const {
    const Bounded admitted = complement(measured({Metric::blocking_probability, k}));
    const Bounded throughput = measured({Metric::throughput, k});
    const bool is_replay = features_.has(Feature::replay);
    const bool all_are_served =
        !features_.has_any({Feature::preemptive_loss, Feature::push_out, Feature::patience});
    // Then the throughput is the admitted rate, and is known better than these offered rates.
    if (all_are_served && (is_replay || rate_follows_queue(k))) return throughput;
    if (!is_replay) return offered_rate(k) * admitted;
    return throughput * admitted / complement(measured({Metric::loss_probability, k}));
  }

  void customer_counts(std::size_t k) {
    if (k >= simulation_.counts.size()) return;
    const CustomerCounts& counts = simulation_.counts[k];
    const std::uint64_t found = counts.served + counts.refused + counts.lost + counts.pushed_out +
                                counts.abandoned + counts.present;
    identities_.push_back({Identity::Law::customer_counts, k, static_cast<double>(counts.arrived),
                           static_cast<double>(found), 0,
                           counts.arrived == found ? Verdict::agree : Verdict::disagree});
  }

  void flow_balance(std::size_t k) {
    require(Identity::Law::flow_balance, k, measured({Metric::throughput, k}),
            offered_rate(k) * complement(measured({Metric::loss_probability, k})));
  }

  void littles_law(std::size_t k) {
    require(Identity::Law::littles_law, k, measured({Metric::mean_number, k}),
            admitted_rate(k) * measured({Metric::mean_sojourn, k}));
  }

  /// A customer that cannot be interrupted is either waiting or being served.
  void littles_law_for_waits(std::size_t k) {
    if (k > 0 && !features_.has_any({Feature::no_preemption, Feature::fifo})) return;
    const Bounded in_service = Bounded{static_cast<double>(scenario_.servers)} *
                               measured({Metric::serving_probability, k});
    require(Identity::Law::littles_law_for_waits, k, measured({Metric::mean_number, k}),
            in_service + admitted_rate(k) * measured({Metric::mean_wait, k}));
  }

  /// With exponential patience, every unit of time spent waiting carries the same risk of leaving.
  void abandonment_rate(std::size_t k) {
    const std::optional<Distribution>& patience = scenario_.classes[k].patience;
    const auto* memoryless = patience ? std::get_if<Exponential>(&*patience) : nullptr;
    if (memoryless == nullptr) return;
    const Bounded admitted = complement(measured({Metric::blocking_probability, k}));
    require(Identity::Law::abandonment_rate, k, measured({Metric::abandonment_probability, k}),
            Bounded{memoryless->rate} * admitted * measured({Metric::mean_wait, k}));
  }

  void time_shares() {
    Bounded total = measured({Metric::idle_probability});
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) {
      total = total + measured({Metric::serving_probability, k}) +
              measured({Metric::switching_probability, k}, 0);
    }
    require(Identity::Law::time_shares, std::nullopt, total, {1});
  }

  void require(Identity::Law law, std::optional<std::size_t> k, const Bounded& left,
               const Bounded& right) {
    if (std::isnan(left.value) || std::isnan(right.value)) return;
    const auto& [below, above] = std::minmax(
        left, right, [](const Bounded& a, const Bounded& b) { return a.value < b.value; });
    constexpr double relative_rounding = 1e-12;
    const double allowed =
        (below.high - below.value) + (above.value - above.low) + relative_rounding * above.value;
    const Verdict if_apart =
        left.reliable && right.reliable ? Verdict::disagree : Verdict::inconclusive;
    identities_.push_back({law, k, left.value, right.value, allowed,
                           above.value - below.value > allowed ? if_apart : Verdict::agree});
  }

  const Scenario& scenario_;
  Features features_;
  std::vector<double> mean_rates_;
  const Simulation& simulation_;
  double confidence_;
  std::vector<Identity> identities_;
};

}  // namespace

std::vector<Identity> check_identities(const Scenario& scenario, const Simulation& simulation,
                                       double confidence) {
  return Checker(scenario, simulation, confidence).run();
}

std::vector<Metric> with_identity_terms(const Scenario& scenario, std::vector<Metric> metrics) {
  if (metrics.empty()) return metrics;
  const auto add = [&](Metric metric) {
    if (!is_selected(metrics, metric)) metrics.push_back(metric);
  };
  for (const Metric metric :
       {Metric::idle_probability, Metric::switching_probability, Metric::serving_probability,
        Metric::mean_number, Metric::mean_sojourn, Metric::throughput, Metric::blocking_probability,
        Metric::loss_probability}) {
    add(metric);
  }
  if (scenarios::features_of(scenario).has(Feature::queue_dependent_arrivals)) {
    add(Metric::number_pmf);
  }
  return metrics;
}

}  // namespace validation

std::string_view to_string(Identity::Law law) {
  switch (law) {
    case Identity::Law::customer_counts:
      return "customer_counts";
    case Identity::Law::flow_balance:
      return "flow_balance";
    case Identity::Law::littles_law:
      return "littles_law";
    case Identity::Law::littles_law_for_waits:
      return "littles_law_for_waits";
    case Identity::Law::abandonment_rate:
      return "abandonment_rate";
    case Identity::Law::time_shares:
      break;
  }
  return "time_shares";
}

}  // namespace switchq

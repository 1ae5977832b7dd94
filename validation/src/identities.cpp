#include "identities.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "rows.hpp"

namespace switchq {
namespace validation {
namespace {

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

Bounded complement(const Bounded& share) {
  const auto rest = [](double x) { return std::max(1 - x, 0.0); };
  return {rest(share.value), rest(share.high), rest(share.low), share.reliable};
}

class Checker {
 public:
  Checker(const Scenario& scenario, const Simulation& simulation, double confidence)
      : scenario_(scenario), simulation_(simulation), confidence_(confidence) {}

  std::vector<Identity> run() && {
    for (std::size_t k = 0; k < simulation_.counts.size(); ++k) customer_counts(k);
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) flow_balance(k);
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) littles_law(k);
    if (scenario_.servers == 1) time_shares();
    return std::move(identities_);
  }

 private:
  [[nodiscard]] Bounded measured(const Quantity& quantity, double if_absent = NAN) const {
    const Estimate* row = find_row(simulation_.rows, quantity);
    if (row == nullptr) return {if_absent};
    if (!row->value) return {NAN};
    const Interval interval = interval_at(*row, confidence_);
    return {*row->value, std::max(interval.low, 0.0), interval.high, row->reliable};
  }

  /// The mean rate of arrivals, admitted or not: the sum of rate(n) P(n).
  [[nodiscard]] Bounded offered_rate(std::size_t k) const {
    const std::vector<double>& rates = scenario_.classes[k].arrival_rate;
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
    return rate + Bounded{rates[listed], least, most} * complement(covered);
  }

  void customer_counts(std::size_t k) {
    const CustomerCounts& counts = simulation_.counts[k];
    const std::uint64_t found = counts.served + counts.refused + counts.lost + counts.present;
    identities_.push_back({Identity::Law::customer_counts, k, static_cast<double>(counts.arrived),
                           static_cast<double>(found), 0,
                           counts.arrived == found ? Verdict::agree : Verdict::disagree});
  }

  void flow_balance(std::size_t k) {
    require(Identity::Law::flow_balance, k, measured({Metric::throughput, k}),
            offered_rate(k) * complement(measured({Metric::loss_probability, k})));
  }

  void littles_law(std::size_t k) {
    const Bounded number = measured({Metric::mean_number, k});
    const Bounded sojourn = measured({Metric::mean_sojourn, k});
    const Bounded admitted = complement(measured({Metric::blocking_probability, k}));
    // Where nobody is lost after admission the throughput is the admitted rate, and is known
    // better than an offered rate that depends on the queue.
    const bool by_throughput = scenario_.classes[k].arrival_rate.size() > 1 &&
                               scenario_.preemption.service != ServiceRule::loss;
    const Bounded rate =
        by_throughput ? measured({Metric::throughput, k}) : offered_rate(k) * admitted;
    require(Identity::Law::littles_law, k, number, rate * sojourn);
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
  const Simulation& simulation_;
  double confidence_;
  std::vector<Identity> identities_;
};

}  // namespace

std::vector<Identity> check_identities(const Scenario& scenario, const Simulation& simulation,
                                       double confidence) {
  return Checker(scenario, simulation, confidence).run();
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
    case Identity::Law::time_shares:
      break;
  }
  return "time_shares";
}

}  // namespace switchq

#include "arrivals/rates.hpp"

#include <algorithm>
#include <numeric>

#include "arrivals/log.hpp"
#include "arrivals/markovian.hpp"
#include "distributions/times_in_phases.hpp"
#include "internal/arrivals.hpp"

namespace switchq::sim {
namespace {

/// Of arrivals, each of which may be a batch.
struct RateRange {
  double mean = 0;
  double peak = 0;
};

class RatesOfProcess {
 public:
  RatesOfProcess(const Scenario& scenario, std::size_t k) : scenario_(scenario), k_(k) {}

  RateRange operator()(std::monostate /*none of its own*/) const {
    const CustomerClass& of = scenario_.classes[k_];
    if (!scenarios::is_poisson(of)) return of_phases();
    return {scenarios::poisson_rate(of, 0), std::ranges::max(scenarios::poisson_rates(of))};
  }

  RateRange operator()(const Renewal& process) const {
    const double rate = 1 / mean(process.gap);
    return {rate, rate};
  }

  RateRange operator()(const Mmpp& /*process*/) const { return of_phases(); }
  RateRange operator()(const MarkovianArrivals& /*process*/) const { return of_phases(); }

  /// A log whose rows all have one time counts as lasting one unit.
  RateRange operator()(const Replay& process) const {
    const double span = span_of_logs(scenario_);
    const double rate = static_cast<double>(process.log->times.size()) / (span > 0 ? span : 1);
    return {rate, rate};
  }

 private:
  /// The mean is π D1 1.
  [[nodiscard]] RateRange of_phases() const {
    RateRange range;
    const std::optional<MarkovianArrivals> process = markovian_form(scenario_, k_);
    if (!process) return range;
    const std::vector<double> shares = stationary_phases(*process);
    for (std::size_t phase = 0; phase < shares.size(); ++phase) {
      const double rate = std::reduce(process->d1[phase].begin(), process->d1[phase].end());
      range = {range.mean + shares[phase] * rate, std::max(range.peak, rate)};
    }
    return range;
  }

  const Scenario& scenario_;
  std::size_t k_;
};

RateRange rates_of(const Scenario& scenario, std::size_t k) {
  return std::visit(RatesOfProcess(scenario, k), scenario.classes[k].arrivals);
}

}  // namespace

bool is_poisson(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  return scenarios::is_poisson(of) && (!of.batch || maximum(*of.batch) == 1);
}

bool rate_follows_queue(const CustomerClass& of) {
  return scenarios::is_poisson(of) && scenarios::poisson_rates(of).size() > 1;
}

std::optional<std::int64_t> number_that_stops_arrivals(const CustomerClass& of) {
  if (!scenarios::is_poisson(of)) return std::nullopt;
  const std::vector<double>& rates = scenarios::poisson_rates(of);
  // A batch can jump over any 0 but the last entry, which holds onwards.
  const bool can_jump = of.batch && maximum(*of.batch) > 1;
  const auto stop = std::find(can_jump ? rates.end() - 1 : rates.begin(), rates.end(), 0.0);
  if (stop == rates.end()) return std::nullopt;
  return stop - rates.begin();
}

double mean_batch(const CustomerClass& of) { return of.batch ? mean(*of.batch) : 1; }

double arrival_rate_with(const Scenario& scenario, std::size_t k, std::size_t present) {
  const CustomerClass& of = scenario.classes[k];
  return mean_batch(of) * (rate_follows_queue(of) ? scenarios::poisson_rate(of, present)
                                                  : rates_of(scenario, k).mean);
}

double mean_arrival_rate(const Scenario& scenario, std::size_t k) {
  return arrival_rate_with(scenario, k, 0);
}

double peak_arrival_rate(const Scenario& scenario, std::size_t k) {
  return mean_batch(scenario.classes[k]) * rates_of(scenario, k).peak;
}

}  // namespace switchq::sim

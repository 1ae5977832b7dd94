// In M/M/n/(m,V), a customer admitted with j ≥ n present waits for j - n + 1 departures, which come
// at the rate nμ. Each further event at that rate ends its own service with the chance 1/n. So both
// times are a random number of exponential phases: docs/product-forms.md, "Waits and sojourns".
#include "product_form/waits.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>

#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "internal/metrics.hpp"

namespace switchq::analytic::product_form {
namespace {

constexpr double unit_rounding = std::numeric_limits<double>::epsilon();

constexpr std::array distribution_metrics = {Metric::wait_cdf, Metric::wait_quantile,
                                             Metric::sojourn_cdf, Metric::sojourn_quantile,
                                             Metric::sojourn_variance};

struct Bounded {
  double value = 0;
  double error = 0;
};

/// A time that is the sum of K exponential phases of one rate.
class ErlangMixture {
 public:
  /// `chances[i]` is P(K = i). Each is good to a relative error, and all to an absolute one.
  ErlangMixture(const std::vector<double>& chances, double rate, double relative_error,
                double absolute_error)
      : more_than_(chances.size()), rate_(rate), absolute_error_(absolute_error) {
    long double tail = 0;
    for (std::size_t i = chances.size(); i-- > 0; tail += chances[i]) {
      more_than_[i] = static_cast<double>(tail);
      mean_count_ += chances[i] * double(i);
    }
    for (std::size_t i = 0; i < chances.size(); ++i) {
      count_variance_ += chances[i] * (double(i) - mean_count_) * (double(i) - mean_count_);
    }
    relative_error_ = relative_error + 8 * unit_rounding * double(chances.size());
  }

  [[nodiscard]] Bounded variance() const {
    const double value = (mean_count_ + count_variance_) / (rate_ * rate_);
    const auto longest = double(more_than_.size()) / rate_;
    return {value, 2 * relative_error_ * value + absolute_error_ * longest * longest};
  }

  [[nodiscard]] Bounded cdf(double time) const {
    const double tail = survival(time);
    return {std::max(1 - tail, 0.0), error_of(tail) + unit_rounding};
  }

  [[nodiscard]] Bounded quantile(double level) const {
    const double tail = 1 - level;
    const double time = time_with_tail(tail);
    return {time, std::max(time_with_tail(tail - error_of(tail)) - time,
                           time - time_with_tail(tail + error_of(tail))) +
                      4 * unit_rounding * time};
  }

 private:
  [[nodiscard]] double error_of(double tail) const {
    return relative_error_ * tail + absolute_error_;
  }

  /// P(K exceeds the Poisson number of phases that end by this time). The Poisson terms are summed
  /// outwards from their mode, and scaled by their own sum.
  [[nodiscard]] double survival(double time) const {
    const double mean = rate_ * time;
    // Ten standard deviations, and 60 terms for a small mean, leave less than 1e-22.
    const double reach = 10 * std::sqrt(mean) + 60;
    if (!(mean < 4 * double(more_than_.size()) + 1000)) return 0;
    const auto mode = static_cast<std::size_t>(mean);
    double total = 0;
    double sum = 0;
    const auto add = [&](std::size_t i, double term) {
      total += term;
      if (i < more_than_.size()) sum += term * more_than_[i];
    };
    double term = 1;
    for (std::size_t i = mode; double(i - mode) < reach; term *= mean / double(++i)) add(i, term);
    term = 1;
    for (std::size_t i = mode; i > 0 && double(mode - i) < reach; --i) {
      add(i - 1, term *= double(i) / mean);
    }
    return sum / total;
  }

  /// The least time whose survival is at most `tail`, by bisection.
  [[nodiscard]] double time_with_tail(double tail) const {
    if (survival(0) <= tail) return 0;
    double low = 0;
    double high = 1 / rate_;
    for (; survival(high) > std::max(tail, 0.0); high *= 2) low = high;
    while (high - low > 2 * unit_rounding * high) {
      const double middle = (low + high) / 2;
      (survival(middle) > tail ? low : high) = middle;
    }
    return high;
  }

  std::vector<double> more_than_;
  double rate_;
  double absolute_error_;
  double relative_error_ = 0;
  double mean_count_ = 0;
  double count_variance_ = 0;
};

/// The class and its rate of service, if it is alone and that rate never changes.
struct ExponentialClass {
  std::size_t index;
  double rate;
};

std::optional<ExponentialClass> exponential_class(const Scenario& scenario) {
  const std::vector<std::size_t> classes = classes_that_enter(scenario);
  if (classes.size() != 1 || scenario.discipline == Discipline::processor_sharing) return {};
  const CustomerClass& customers = scenario.classes[classes[0]];
  const std::optional<double> rate = exponential_service_rate(customers);
  if (!rate || !is_constant(customers.service_speed)) return {};
  return ExponentialClass{classes[0], *rate * customers.service_speed[0]};
}

/// Empty if the list would be too long.
std::vector<double> with_service(std::vector<double> chances, double servers) {
  const double longer = servers > 1 ? std::log(negligible_phases) / std::log1p(-1 / servers) : 0;
  if (longer > most_phases) return {};
  chances.resize(chances.size() + 1 + static_cast<std::size_t>(longer));
  double in_service = 0;
  for (double& chance : chances) {
    const double ends = in_service / servers;
    in_service += chance - ends;
    chance = ends;
  }
  return chances;
}

void add_distribution(std::vector<Computed>& rows, const Scenario& scenario,
                      const scenarios::WantedRows& wanted, std::size_t k, const ErlangMixture& time,
                      Metric cdf, Metric quantile) {
  for (const Metric metric : {cdf, quantile}) {
    if (!wanted.has(metric)) continue;
    const auto& points = metric == cdf ? scenario.measure.times : scenario.measure.quantiles;
    for (const double at : points_of(points)) {
      const auto [value, error] = metric == cdf ? time.cdf(at) : time.quantile(at);
      rows.push_back({{metric, k, at}, value, error, Method::product_form});
    }
  }
}

void add_waits_and_sojourns(std::vector<Computed>& rows, const Scenario& scenario, const Sums& sums,
                            const scenarios::WantedRows& wanted, ExponentialClass customers) {
  const std::size_t k = customers.index;
  const Wide admitted = sums.classes[k].admitted;
  if (admitted.is_zero() || sums.admitted_by_number.empty()) return;
  const bool waits = customers_wait(scenario);
  const std::size_t servers = waits ? static_cast<std::size_t>(scenario.servers) : 1;
  std::vector<double> chances(1, waits ? 0 : 1);
  for (std::size_t present = 0; waits && present < sums.admitted_by_number.size(); ++present) {
    if (present >= servers) chances.emplace_back();
    chances.back() += ratio(sums.admitted_by_number[present], admitted);
  }
  const auto mixture = [&](const std::vector<double>& counts) {
    return ErlangMixture(counts, double(servers) * customers.rate, 2 * sums.relative_error,
                         sums.neglected + 2 * negligible_phases);
  };
  const ErlangMixture wait = mixture(chances);
  if (waits)
    add_distribution(rows, scenario, wanted, k, wait, Metric::wait_cdf, Metric::wait_quantile);
  const Bounded of_wait = wait.variance();
  const double variance = of_wait.value + 1 / (customers.rate * customers.rate);
  rows.push_back({{Metric::sojourn_variance, k},
                  variance,
                  of_wait.error + 4 * unit_rounding * variance,
                  Method::product_form});
  if (!wanted.has(Metric::sojourn_cdf) && !wanted.has(Metric::sojourn_quantile)) return;
  chances = with_service(std::move(chances), double(servers));
  if (chances.empty()) return;
  add_distribution(rows, scenario, wanted, k, mixture(chances), Metric::sojourn_cdf,
                   Metric::sojourn_quantile);
}

}  // namespace

bool needs_admissions(const Scenario& scenario, const SolveOptions& options) {
  const scenarios::WantedRows wanted(scenario, options.metrics);
  return std::ranges::any_of(distribution_metrics,
                             [&](Metric metric) { return wanted.has(metric); }) &&
         exponential_class(scenario);
}

std::vector<Computed> rows_of(const Scenario& scenario, const Sums& sums,
                              const SolveOptions& options) {
  std::vector<Computed> rows = stationary_rows(scenario, sums, Method::product_form);
  // The empty state is never cut off, so the states that are change its probability only in
  // proportion. The law of the volume needs that when the probability is tiny.
  Computed& idle =
      *std::ranges::find(rows, Quantity{Metric::idle_probability}, &Computed::quantity);
  idle.error_estimate = (2 * sums.relative_error + sums.neglected) * idle.value.value_or(0) +
                        std::numeric_limits<double>::min();
  const scenarios::WantedRows wanted(scenario, options.metrics);
  if (const auto customers = exponential_class(scenario)) {
    add_waits_and_sojourns(rows, scenario, sums, wanted, *customers);
  }
  if (customers_wait(scenario)) return rows;
  for (const std::size_t k : classes_that_enter(scenario)) {
    add_distribution(rows, scenario, wanted, k, ErlangMixture({1}, 1, 0, 0), Metric::wait_cdf,
                     Metric::wait_quantile);
  }
  return rows;
}

}  // namespace switchq::analytic::product_form

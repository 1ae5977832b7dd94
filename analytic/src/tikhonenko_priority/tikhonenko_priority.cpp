#include "tikhonenko_priority/tikhonenko_priority.hpp"

#include <array>
#include <cmath>

#include <fmt/format.h>

#include "brandwajn/brandwajn.hpp"
#include "brandwajn/levels.hpp"
#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "common/stationary.hpp"
#include "product_form/product_form.hpp"

namespace switchq::analytic {
namespace {

constexpr const char* approximation =
    "approximation: the error of the formula itself is not included";
constexpr double negligible = 1e-18;
constexpr double customer_limit = 3000;

double load_of(const CustomerClass& customers) {
  return poisson_rate(customers) * mean(customers.service);
}

double total_load(const Scenario& scenario) {
  return load_of(scenario.classes[0]) + load_of(scenario.classes[1]);
}

/// The number present beyond which the formula's weights are negligible.
double horizon_of(const Scenario& scenario) {
  // The high class's service may be far slower, which lets the low one pile up behind it.
  const double slowness =
      std::max({1.0, mean(scenario.classes[0].service) / mean(scenario.classes[1].service),
                mean(scenario.classes[1].service) / mean(scenario.classes[0].service)});
  return std::min(system_room(scenario),
                  10 + 2 * slowness * std::log(negligible) / std::log(total_load(scenario)));
}

std::string failed_assumption(const Scenario& scenario) {
  if (std::string why = why_not_two_exponential_classes(scenario); !why.empty()) return why;
  if (!scenario.volume_limit) return "it needs a volume_limit";
  if (scenario.classes[0].volume != scenario.classes[1].volume) {
    return "it needs one volume distribution for both classes";
  }
  for (const CustomerClass& customers : scenario.classes) {
    if (customers.service_speed[0] != 1 || poisson_rate(customers) == 0) {
      return "it needs positive arrival rates and a service_speed of 1";
    }
  }
  if (total_load(scenario) >= 1 - load_rounding) return "it needs a load below 1";
  if (load_of(scenario.classes[0]) > 0.99) return "it needs the first class's load at most 0.99";
  return {};
}

/// A number known to within an error.
struct Inexact {
  double value = 0;
  double error = 0;
};

/// L^{*n}(V), times a constant, for n = 0, 1, ... as far as it matters: a single queue's
/// distribution with its load divided out. Empty if that queue cannot be solved.
std::vector<Inexact> chances_to_fit(const Scenario& scenario, const SolveOptions& options) {
  const double load = std::max(total_load(scenario), 0.9);
  Scenario queue;
  queue.classes = {
      {.arrival_rate = {load}, .service = Exponential{1}, .volume = scenario.classes[0].volume}};
  queue.volume_limit = scenario.volume_limit;
  queue.measure.numbers_up_to = static_cast<int>(std::min(horizon_of(scenario), customer_limit));
  std::vector<Inexact> chances;
  const SolveOptions request{Method::product_form, {Metric::number_pmf}, options.interrupt};
  for (const Computed& row : product_form_method().solve(resolve(queue), request).rows) {
    if (row.quantity.metric != Metric::number_pmf) continue;
    const double scale = std::pow(load, static_cast<double>(chances.size()));
    Inexact chance{row.value.value_or(0) / scale, row.error_estimate / scale};
    if (!chances.empty())
      chance.error = std::min(chance.error, chances.back().value + chances.back().error);
    chances.push_back(chance);
  }
  return chances;
}

/// Sums of the formula's weights, each with the error that the convolutions bring in.
class Weights {
 public:
  Weights(const Scenario& scenario, const std::vector<Inexact>& chances) : scenario_(scenario) {
    const brandwajn::System unlimited(
        scenario,
        chances.size() + static_cast<std::size_t>(std::log(negligible) /
                                                  std::log(load_of(scenario.classes[0]))));
    brandwajn::Levels level(unlimited);
    for (std::size_t low = 0; low < chances.size(); ++low, level.advance()) {
      std::vector<Inexact>& row = by_low_.emplace_back();
      for (std::size_t high = 0; high + low < chances.size(); ++high) {
        const auto r = static_cast<double>(level.weights()[high]);
        const Inexact fit = chances[high + low];
        row.push_back({r * fit.value, r * (fit.error + 1e-13 * fit.value)});
        add(total_, row.back(), 1);
        count(high, low, row.back());
      }
    }
  }

  [[nodiscard]] std::vector<Computed> rows() const {
    std::vector<Computed> rows;
    rows.push_back(row({Metric::idle_probability}, by_low_[0][0]));
    for (std::size_t k = 0; k < 2; ++k) {
      rows.push_back(row({Metric::serving_probability, k}, serving_[k]));
      rows.push_back(row({Metric::mean_number, k}, number_[k]));
      for (const Metric metric : {Metric::blocking_probability, Metric::loss_probability}) {
        // The paper's loss: 1 − the share of time in service ÷ the load offered.
        Computed loss = row({metric, k}, serving_[k]);
        loss.value = 1 - loss.value.value_or(0) / load_of(scenario_.classes[k]);
        loss.error_estimate /= load_of(scenario_.classes[k]);
        rows.push_back(std::move(loss));
      }
      for (int n = 0; n <= scenario_.measure.numbers_up_to; ++n) {
        const Inexact weight = n < std::ssize(marginals_[k]) ? marginals_[k][n] : Inexact{};
        rows.push_back(row({Metric::number_pmf, k, static_cast<double>(n)}, weight));
      }
    }
    for (const std::vector<double>& counts : points_of(scenario_.measure.joint_numbers)) {
      const auto [high, low] = std::pair<std::size_t, std::size_t>(counts[0], counts[1]);
      const bool is_held = high + low < by_low_.size();
      rows.push_back(
          row({Metric::joint_pmf, {}, counts}, is_held ? by_low_[low][high] : Inexact{}));
    }
    return rows;
  }

 private:
  static void add(Inexact& sum, Inexact weight, double factor) {
    sum = {sum.value + weight.value * factor, sum.error + weight.error * factor};
  }

  void count(std::size_t high, std::size_t low, Inexact weight) {
    if (high + low > 0) add(serving_[high > 0 ? 0 : 1], weight, 1);
    for (const auto& [k, present] : {std::pair{0, high}, std::pair{1, low}}) {
      add(number_[k], weight, static_cast<double>(present));
      marginals_[k].resize(std::max(marginals_[k].size(), present + 1));
      add(marginals_[k][present], weight, 1);
    }
  }

  [[nodiscard]] Computed row(const Quantity& quantity, Inexact weight) const {
    // The states left out weigh about as much as the last level, for each level there is.
    const auto levels = static_cast<double>(by_low_.size());
    const bool is_cut = levels <= system_room(scenario_);
    const double left_out =
        is_cut ? levels * levels * std::max(marginals_[0].back().value, marginals_[1].back().value)
               : 0;
    const double value = weight.value / total_.value;
    const double error = (weight.error + value * total_.error + left_out) / total_.value;
    return {quantity, value, error, Method::tikhonenko_priority, approximation};
  }

  const Scenario& scenario_;
  std::vector<std::vector<Inexact>> by_low_;
  Inexact total_;
  std::array<Inexact, 2> serving_;
  std::array<Inexact, 2> number_;
  std::array<std::vector<Inexact>, 2> marginals_;
};

Applicability tikhonenko_conditions(const Scenario& scenario) {
  if (const std::string why = failed_assumption(scenario); !why.empty()) {
    return {Method::tikhonenko_priority, false, why + " (and is only an approximation)"};
  }
  return {Method::tikhonenko_priority, true,
          "an approximation for two exponential classes with one volume law; never chosen by auto"};
}

Solution solve_by_tikhonenko_priority(const Scenario& scenario, const SolveOptions& options) {
  const std::vector<Inexact> chances = chances_to_fit(scenario, options);
  if (chances.empty()) return {{}, {"the volumes cannot be convolved within the limit of work"}};
  return {Weights(scenario, chances).rows(),
          {"this formula is an approximation, and its losses can be off several times over"}};
}

}  // namespace

const MethodDescription& tikhonenko_priority_method() {
  using enum Feature;
  static const MethodDescription description = {
      .method = Method::tikhonenko_priority,
      .features = {several_classes, repeated_service, volume_limit, service_per_volume},
      .metrics = {Metric::idle_probability, Metric::serving_probability, Metric::mean_number,
                  Metric::blocking_probability, Metric::loss_probability, Metric::number_pmf,
                  Metric::joint_pmf},
      .conditions = tikhonenko_conditions,
      .solve = solve_by_tikhonenko_priority,
      .is_exact = false};
  return description;
}

}  // namespace switchq::analytic

// When the method applies, which rows it gives, and how much work each metric may take.
#include "transform/transform.hpp"

#include <algorithm>
#include <array>
#include <string>

#include <fmt/format.h>

#include "common/arrivals.hpp"
#include "common/assumptions.hpp"
#include "common/stationary.hpp"
#include "internal/metrics.hpp"
#include "transform/answers.hpp"

namespace switchq::analytic {
namespace transform {
namespace {

/// For each metric that nobody asked for by name; it takes a second or two.
constexpr double default_allowance = 5e7;

/// Without preemption no level can be tabulated, so each class with a switchover doubles the work.
/// With this many, a distribution function takes some seconds for each time.
constexpr std::ptrdiff_t most_protected_switchovers = 12;

/// Quick metrics come first, so that an interrupt leaves the most rows.
constexpr std::array metrics_of_any_order = {Metric::busy_period_lst,
                                             Metric::busy_period_mean,
                                             Metric::busy_period_variance,
                                             Metric::traffic,
                                             Metric::idle_probability,
                                             Metric::switching_probability,
                                             Metric::serving_probability,
                                             Metric::mean_number,
                                             Metric::mean_sojourn,
                                             Metric::mean_wait,
                                             Metric::wait_probability,
                                             Metric::sojourn_variance,
                                             Metric::throughput,
                                             Metric::mean_volume,
                                             Metric::blocking_probability,
                                             Metric::preemption_loss_probability,
                                             Metric::push_out_probability,
                                             Metric::abandonment_probability,
                                             Metric::loss_probability,
                                             Metric::volume_loss_probability,
                                             Metric::busy_period_cdf,
                                             Metric::number_pmf,
                                             Metric::sojourn_cdf,
                                             Metric::sojourn_quantile,
                                             Metric::wait_cdf,
                                             Metric::wait_quantile,
                                             Metric::transient_idle_probability};

constexpr std::array metrics_with_preemption = {Metric::service_cycle_lst,
                                                Metric::switch_cycle_lst,
                                                Metric::class_period_lst,
                                                Metric::class_period_with_switch_lst,
                                                Metric::service_cycle_mean,
                                                Metric::switch_cycle_mean,
                                                Metric::class_period_mean,
                                                Metric::service_cycle_cdf,
                                                Metric::switch_cycle_cdf,
                                                Metric::class_period_cdf,
                                                Metric::joint_pgf,
                                                Metric::joint_pmf,
                                                Metric::transient_mean_number,
                                                Metric::transient_switching_probability,
                                                Metric::transient_serving_probability,
                                                Metric::transient_joint_pgf,
                                                Metric::transient_joint_pmf};

std::vector<Metric> metrics_for(Order order) {
  std::vector<Metric> metrics(metrics_of_any_order.begin(), metrics_of_any_order.end());
  if (order != Order::preemptive) return metrics;
  metrics.insert(metrics.end(), metrics_with_preemption.begin(), metrics_with_preemption.end());
  return metrics;
}

/// Empty if nothing about class k stands in the way.
std::string obstacle_in_class(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  if (keeps_two_random_terms(scenario, k)) {
    return "repeats an identical service time of which both the base and the volume are random";
  }
  if (!customers.pairs) return {};
  if (service_follows_volume(customers)) return "has both pairs and a service_per_volume";
  if (scenario.preemption.service == ServiceRule::repeat && can_be_interrupted(scenario, k)) {
    return "draws a new service time for a customer whose volume was paired with the old one";
  }
  return {};
}

Applicability conditions(const Scenario& scenario) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const std::string reason = obstacle_in_class(scenario, k);
    if (reason.empty()) continue;
    return {Method::transform, false, class_label(scenario.classes[k]) + ' ' + reason};
  }
  if (scenario.classes.size() == 1) return {Method::transform, true, "M/G/1 with unbounded room"};
  const auto switchovers = std::ranges::count_if(scenario.classes, has_switchover);
  switch (order_of(scenario)) {
    case Order::preemptive:
      break;
    case Order::non_preemptive:
      if (switchovers <= most_protected_switchovers) {
        return {Method::transform, true, "M/G/1 with non-preemptive priorities and unbounded room"};
      }
      return {Method::transform, false,
              fmt::format("services are not interrupted and {} classes have switchovers; the limit "
                          "is {}",
                          switchovers, most_protected_switchovers)};
    case Order::fifo:
      if (switchovers > 0) return {Method::transform, false, "one line (fifo) has switchovers"};
      return {Method::transform, true, "M/G/1 with one line for all classes and unbounded room"};
  }
  return {Method::transform, true, "M/G/1 with preemptive priorities and unbounded room"};
}

template <class Point>
std::vector<At> as_arguments(const std::optional<std::vector<Point>>& list) {
  return {points_of(list).begin(), points_of(list).end()};
}

std::vector<At> at_transient_times(const Measure& measure, const Measure::JointPoints& points) {
  std::vector<At> arguments;
  for (const double time : points_of(measure.transient_times)) {
    for (std::vector<double> point : points_of(points)) {
      point.insert(point.begin(), time);
      arguments.emplace_back(std::move(point));
    }
  }
  return arguments;
}

std::vector<At> arguments_of(Metric metric, const Measure& measure) {
  using scenarios::Argument;
  std::vector<At> numbers;
  switch (scenarios::traits_of(metric).argument) {
    case Argument::none:
      return {At{}};
    case Argument::lst_point:
      return as_arguments(measure.lst_points);
    case Argument::time:
      return as_arguments(measure.times);
    case Argument::quantile:
      return as_arguments(measure.quantiles);
    case Argument::number:
      for (int n = 0; n <= measure.numbers_up_to; ++n) numbers.emplace_back(double(n));
      return numbers;
    case Argument::pgf_point:
      return as_arguments(measure.pgf_points);
    case Argument::joint_number:
      return as_arguments(measure.joint_numbers);
    case Argument::transient_time:
      return as_arguments(measure.transient_times);
    case Argument::transient_pgf_point:
      return at_transient_times(measure, measure.pgf_points);
    case Argument::transient_joint_number:
      return at_transient_times(measure, measure.joint_numbers);
    case Argument::volume:
    case Argument::number_and_volume:
      break;
  }
  return {};
}

std::vector<Quantity> quantities_of(Metric metric, const Scenario& scenario,
                                    const scenarios::WantedRows& wanted) {
  const scenarios::Subject subject = scenarios::traits_of(metric).subject;
  std::vector<std::optional<std::size_t>> subjects;
  if (subject != scenarios::Subject::one_class) subjects.emplace_back();
  // Without preemption, only the whole system has a busy period.
  const bool is_period = metric == Metric::busy_period_lst || metric == Metric::busy_period_mean ||
                         metric == Metric::busy_period_variance ||
                         metric == Metric::busy_period_cdf;
  if (subject != scenarios::Subject::system &&
      (!is_period || order_of(scenario) == Order::preemptive)) {
    for (std::size_t k = 0; k < scenario.classes.size(); ++k) subjects.emplace_back(k);
  }
  const std::vector<At> arguments = arguments_of(metric, scenario.measure);
  std::vector<Quantity> quantities;
  for (const std::optional<std::size_t> k : subjects) {
    if (!wanted.has(Quantity{metric, k})) continue;
    for (const At& at : arguments) quantities.push_back({metric, k, at});
  }
  return quantities;
}

void add_rows(Solution& solution, Answers& answers, const std::vector<Quantity>& quantities,
              bool is_named) {
  answers.work().allow(is_named ? infinity : default_allowance);
  std::size_t left_out = 0;
  std::string excuse;
  for (const Quantity& quantity : quantities) {
    Computed row{quantity, {}, 0, Method::transform};
    try {
      Answer answer = answers.to(quantity);
      row.note = std::move(answer.note);
      if (answer.value) {
        row.value = answer.value->value;
        row.error_estimate = answer.value->error;
      }
    } catch (const OutOfWork&) {
      excuse = is_named ? "too much work for this method"
                        : fmt::format("left out because it is slow; ask with --metrics {}",
                                      to_string(quantity.metric));
      row.note = excuse;
      ++left_out;
    }
    solution.rows.push_back(std::move(row));
  }
  if (left_out > 0) {
    solution.notes.push_back(fmt::format("{} of {} rows of {}: {}", left_out, quantities.size(),
                                         to_string(quantities.front().metric), excuse));
  }
}

Solution solution_of(const Scenario& scenario, const SolveOptions& options) {
  const scenarios::WantedRows wanted(scenario, options.metrics);
  Solution solution;
  try {
    Answers answers(scenario, options.interrupt,
                    wanted.has(Metric::sojourn_variance) ? Moments::three : Moments::two);
    for (const Metric metric : metrics_for(order_of(scenario))) {
      if (!wanted.has(metric)) continue;
      add_rows(solution, answers, quantities_of(metric, scenario, wanted), wanted.is_named(metric));
    }
    if (solution.rows.empty() && order_of(scenario) != Order::preemptive) {
      solution.notes.emplace_back("it gives the metrics asked for only under preemption");
    }
  } catch (const Interrupted&) {
    // The rows that were finished stand.
  }
  return solution;
}

}  // namespace
}  // namespace transform

const MethodDescription& transform_method() {
  using enum Feature;
  static const MethodDescription description = {
      .method = Method::transform,
      .features = {several_classes, switchovers, repeated_switches, repeated_service,
                   identical_repeats, preemptive_loss, no_preemption, fifo, service_per_volume,
                   pairs},
      .metrics = transform::metrics_for(transform::Order::preemptive),
      .conditions = transform::conditions,
      .solve = transform::solution_of};
  return description;
}

std::vector<Stability> transform_stability(const Scenario& scenario) {
  std::vector<Stability> verdicts(scenario.classes.size(), Stability::unknown);
  if (!applicability(transform_method(), scenario).applies) return verdicts;
  transform::System system(scenario);
  const std::size_t stable = transform::Sojourns(system).stable_count();
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    verdicts[k] = k < stable ? Stability::stable : Stability::unstable;
  }
  return verdicts;
}

}  // namespace switchq::analytic

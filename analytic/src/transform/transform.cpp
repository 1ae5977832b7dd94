// Which rows the method gives, and how much work each metric may take.
#include "transform/transform.hpp"

#include <fmt/format.h>

#include "common/assumptions.hpp"
#include "transform/answers.hpp"

namespace switchq::analytic {
namespace transform {
namespace {

/// For each metric that nobody asked for by name; it takes a second or two.
constexpr double default_allowance = 5e7;

struct Layout {
  Metric metric;
  bool of_system;
  bool of_classes;
  std::vector<At> points = {At{}};
};

template <class Point>
std::vector<At> points_of(const std::optional<std::vector<Point>>& list) {
  return list ? std::vector<At>(list->begin(), list->end()) : std::vector<At>();
}

/// Quick metrics come first. Without preemption, only the whole system has periods.
std::vector<Layout> layouts(const Scenario& scenario) {
  const Measure& measure = scenario.measure;
  const bool preemptive = is_preemptive(scenario);
  const std::vector<At> arguments = points_of(measure.lst_points);
  const std::vector<At> times = points_of(measure.times);
  const std::vector<At> transient_times = points_of(measure.transient_times);
  std::vector<At> numbers;
  for (int number = 0; number <= measure.numbers_up_to; ++number) {
    numbers.emplace_back(double(number));
  }
  return {
      {Metric::busy_period_lst, true, preemptive, arguments},
      {Metric::service_cycle_lst, false, preemptive, arguments},
      {Metric::switch_cycle_lst, false, preemptive, arguments},
      {Metric::class_period_lst, false, preemptive, arguments},
      {Metric::busy_period_mean, true, preemptive},
      {Metric::busy_period_variance, true, preemptive},
      {Metric::traffic, false, true},
      {Metric::idle_probability, true, false},
      {Metric::switching_probability, false, true},
      {Metric::serving_probability, false, true},
      {Metric::mean_number, false, true},
      {Metric::mean_sojourn, false, true},
      {Metric::throughput, false, true},
      {Metric::mean_volume, true, false},
      {Metric::blocking_probability, true, true},
      {Metric::preemption_loss_probability, true, true},
      {Metric::loss_probability, true, true},
      {Metric::busy_period_cdf, true, false, times},
      {Metric::number_pmf, false, true, numbers},
      {Metric::sojourn_cdf, false, true, times},
      {Metric::sojourn_quantile, false, true, points_of(measure.quantiles)},
      {Metric::joint_pgf, preemptive, false, points_of(measure.pgf_points)},
      {Metric::joint_pmf, preemptive, false, points_of(measure.joint_numbers)},
      {Metric::transient_idle_probability, true, false, transient_times},
      {Metric::transient_switching_probability, false, preemptive, transient_times},
      {Metric::transient_serving_probability, false, preemptive, transient_times},
      {Metric::transient_mean_number, false, preemptive, transient_times},
  };
}

std::vector<Quantity> quantities_of(const Layout& layout, std::size_t classes) {
  std::vector<Quantity> quantities;
  if (layout.of_system) {
    for (const At& at : layout.points) quantities.push_back({layout.metric, {}, at});
  }
  for (std::size_t k = 0; layout.of_classes && k < classes; ++k) {
    for (const At& at : layout.points) quantities.push_back({layout.metric, k, at});
  }
  return quantities;
}

bool is_asked_for(const Scenario& scenario, const SolveOptions& options, Metric metric) {
  return !options.metrics.empty() ||
         std::ranges::any_of(scenario.expected,
                             [&](const Expected& row) { return row.quantity.metric == metric; });
}

void add_rows(Solution& solution, Answers& answers, const std::vector<Quantity>& quantities,
              bool is_asked) {
  answers.work().allow(is_asked ? infinity : default_allowance);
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
      excuse = is_asked ? "too much work for this method"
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

}  // namespace
}  // namespace transform

Solution solve_by_transform(const Scenario& scenario, const SolveOptions& options) {
  Solution solution;
  try {
    transform::Answers answers(scenario, options.interrupt);
    for (const auto& layout : transform::layouts(scenario)) {
      if (!is_wanted(options, layout.metric)) continue;
      transform::add_rows(solution, answers,
                          transform::quantities_of(layout, scenario.classes.size()),
                          transform::is_asked_for(scenario, options, layout.metric));
    }
  } catch (const Interrupted&) {
    // The rows that were finished stand.
  }
  return solution;
}

std::vector<Stability> transform_stability(const Scenario& scenario) {
  std::vector<Stability> verdicts(scenario.classes.size(), Stability::unknown);
  if (!transform_applicability(scenario).applies) return verdicts;
  transform::System system(scenario);
  const std::size_t stable =
      transform::Sojourns(system, transform::is_preemptive(scenario)).stable_count();
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    verdicts[k] = k < stable ? Stability::stable : Stability::unstable;
  }
  return verdicts;
}

}  // namespace switchq::analytic

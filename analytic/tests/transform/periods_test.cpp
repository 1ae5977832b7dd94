// The distributions of single periods, and the joint law at a given time.
#include <fmt/format.h>

#include "support.hpp"

namespace switchq::analytic::transform::test {

TEST_CASE("the periods of a first class are its service, its switch and M/M/1's busy period") {
  const Solution solution = solved(
      scenario_of("{measure: {times: [0.5], lst_points: [0.75]}, classes: [{arrival_rate: 0.5, "
                  "service: Exp(1), switchover: Exp(4)}, {arrival_rate: 5, service: 1}]}"),
      {Metric::service_cycle_mean, Metric::switch_cycle_mean, Metric::class_period_mean,
       Metric::service_cycle_cdf, Metric::switch_cycle_cdf, Metric::class_period_with_switch_lst});
  check_row(row_of(solution, Metric::service_cycle_mean, 0), 1, 1e-14);
  check_row(row_of(solution, Metric::switch_cycle_mean, 0), 0.25, 1e-14);
  check_row(row_of(solution, Metric::class_period_mean, 0), 2, 1e-14);
  check_row(row_of(solution, Metric::service_cycle_cdf, 0, 0.5), 1 - std::exp(-0.5), 1e-7);
  check_row(row_of(solution, Metric::switch_cycle_cdf, 0, 0.5), 1 - std::exp(-2), 1e-7);
  // π̄(0.75) = 0.5, so the switch is taken at 0.75 + 0.5 × 0.5.
  check_row(row_of(solution, Metric::class_period_with_switch_lst, 0, 0.75), 0.8 * 0.5, 1e-14);

  // The second class is overloaded, but each of its cycles ends.
  check_row(row_of(solution, Metric::service_cycle_mean, 1), 2.25, 1e-13);
  check_row(row_of(solution, Metric::switch_cycle_cdf, 1, 0.5), 1, 1e-14);
  check_null(row_of(solution, Metric::class_period_mean, 1), "unstable");
}

TEST_CASE("the transient joint law of two classes with one service rate adds up to M/M/1") {
  // P(n present at t) from an empty start, by uniformisation.
  constexpr double time = 1.5;
  std::vector<double> state(60);
  std::vector<double> total(state.size());
  state[0] = 1;
  double weight = std::exp(-1.75 * time);
  for (int jumps = 1; jumps < 50; weight *= 1.75 * time / jumps++) {
    std::vector<double> next(state.size());
    for (std::size_t n = 0; n + 1 < state.size(); ++n) {
      total[n] += weight * state[n];
      next[n + 1] += state[n] * 0.75 / 1.75;
      next[n > 0 ? n - 1 : 0] += state[n] / 1.75;
    }
    state = next;
  }
  const Solution solution = solved(scenario_of(R"(
classes: [{arrival_rate: 0.25, service: Exp(1)}, {arrival_rate: 0.5, service: Exp(1)}]
measure: {transient_times: [1.5], pgf_points: [[0.5, 0.5]], joint_numbers: [[2, 0], [1, 1], [0, 2]]})"),
                                   {Metric::transient_joint_pgf, Metric::transient_joint_pmf});
  double pgf = 0;
  for (std::size_t n = total.size(); n-- > 0;) pgf = pgf / 2 + total[n];
  check_row(
      row_of(solution, Metric::transient_joint_pgf, whole_system, std::vector{time, 0.5, 0.5}), pgf,
      1e-7);
  double two = 0;
  for (const double high : {0, 1, 2}) {
    const Computed row = row_of(solution, Metric::transient_joint_pmf, whole_system,
                                std::vector{time, high, 2 - high});
    CHECK(row.error_estimate < 1e-6);
    two += row.value.value_or(0);
  }
  CHECK_THAT(two, WithinAbs(total[2], 1e-8));
}

TEST_CASE("the transient joint law starts empty and ends stationary") {
  const Solution solution = solved(scenario_of(fmt::format(R"(
preemption: {{service: {}}}
classes:
  - {{arrival_rate: 0.25, service: Exp(2), switchover: Exp(8)}}
  - {{arrival_rate: 0.25, service: 'Er(3, 5)', switchover: Exp(4)}}
measure: {{transient_times: [0, 400], pgf_points: [[0.3, 0]], joint_numbers: [[1, 2]]}})",
                                                           GENERATE("resume", "repeat", "loss"))),
                                   {Metric::transient_joint_pgf, Metric::transient_joint_pmf,
                                    Metric::joint_pgf, Metric::joint_pmf});
  using Point = std::vector<double>;
  check_row(row_of(solution, Metric::transient_joint_pgf, whole_system, Point{0, 0.3, 0}), 1, 0);
  check_row(row_of(solution, Metric::transient_joint_pmf, whole_system, Point{0, 1, 2}), 0, 0);
  check_row(row_of(solution, Metric::transient_joint_pgf, whole_system, Point{400, 0.3, 0}),
            row_of(solution, Metric::joint_pgf, whole_system, Point{0.3, 0}).value.value_or(0),
            1e-6);
  check_row(row_of(solution, Metric::transient_joint_pmf, whole_system, Point{400, 1, 2}),
            row_of(solution, Metric::joint_pmf, whole_system, Point{1, 2}).value.value_or(0), 1e-5);
}

}  // namespace switchq::analytic::transform::test

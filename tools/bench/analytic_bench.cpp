// CPU time of the transform solver, and the evaluations that Kendall's equation takes.
//
// Exits with 1 if a time is above its limit or a value is not as accurate as the table says.
#include <algorithm>
#include <ctime>
#include <functional>
#include <string>
#include <vector>

#include <fmt/format.h>

#include <switchq/kendall.hpp>
#include <switchq/solve.hpp>
#include <switchq/transforms.hpp>

#include "nested_iteration.hpp"

namespace switchq {
namespace {

double cpu_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// The median of five rounds, each long enough for the clock.
double seconds_for(const std::function<void()>& job) {
  std::vector<double> rounds(5);
  for (double& seconds : rounds) {
    const double start = cpu_seconds();
    int runs = 0;
    for (; runs == 0 || cpu_seconds() - start < 0.02; ++runs) job();
    seconds = (cpu_seconds() - start) / runs;
  }
  std::ranges::sort(rounds);
  return rounds[2];
}

/// Seven equal classes, as in Examples 1 and 2 of Mishkoy (2008).
Scenario seven_classes(double rate, const Distribution& service) {
  Scenario scenario;
  scenario.classes.assign(
      7, {.arrival_rate = {rate}, .service = service, .switchover = Exponential{100}});
  return scenario;
}

/// The pattern of scenarios/reference/classes-20.yaml.
Scenario many_classes(int count) {
  Scenario scenario;
  for (int k = 0; k < count; ++k) {
    scenario.classes.push_back({.arrival_rate = {0.4 / count},
                                .service = Erlang{k % 3 + 1, k % 3 + 1.0},
                                .switchover = Exponential{5.0 + k}});
  }
  return scenario;
}

// Each job starts from the scenario, keeps nothing, and returns its largest error estimate.

double all_transforms(const Scenario& scenario) {
  double error = 0;
  for (const ClassTransforms& own : Transforms(scenario).at(0.1)) {
    error = std::max({error, own.service_cycle.error_estimate, own.switch_cycle.error_estimate,
                      own.class_period.error_estimate,
                      own.busy_period.value_or(TransformValue{}).error_estimate});
  }
  return error;
}

double distribution_function(Scenario scenario) {
  std::vector<double> times;
  for (int i = 1; i <= 100; ++i) times.push_back(0.01 * i);
  scenario.measure.times = times;
  double error = 0;
  for (const Computed& row : solve(scenario, {.metrics = {Metric::busy_period_cdf}}).rows) {
    error = std::max(error, row.value ? row.error_estimate : 1);
  }
  return error;
}

double default_solution(const Scenario& scenario) {
  double error = 0;
  for (const Computed& row : solve(scenario).rows) {
    error = std::max(error, row.value ? row.error_estimate / std::max(*row.value, 1.0) : 1);
  }
  return error;
}

bool print_speeds() {
  struct Job {
    const char* name;
    std::function<double()> run;
    double most_seconds;
    double largest_error;
  };
  const Scenario table_1 = seven_classes(10, Erlang{3, 200});
  const std::vector<Job> jobs = {
      {"Table I, 28 values", [&] { return all_transforms(table_1); }, 1e-3, 1e-10},
      {"All transforms at one s, 20 classes", [] { return all_transforms(many_classes(20)); }, 0.05,
       1e-10},
      {"All transforms at one s, 64 classes", [] { return all_transforms(many_classes(64)); }, 1,
       1e-10},
      {"100-point busy-period distribution, 7 classes",
       [&] { return distribution_function(table_1); }, 1, 1e-7},
      {"Default solve, 3 classes", [] { return default_solution(many_classes(3)); }, 0.02, 1e-5},
      {"Default solve, 20 classes", [] { return default_solution(many_classes(20)); }, 10, 1e-5}};
  fmt::print("{:<48}{:>10}{:>10}{:>16}\n", "Work", "CPU ms", "at most", "error estimate");
  bool all_hold = true;
  for (const Job& job : jobs) {
    double error = 0;
    const double seconds = seconds_for([&] { error = job.run(); });
    const bool holds = seconds <= job.most_seconds && error <= job.largest_error;
    fmt::print("{:<48}{:>10.3f}{:>10g}{:>16.1e}{}\n", job.name, 1e3 * seconds,
               1e3 * job.most_seconds, error, holds ? "" : "  MISSED");
    all_hold = all_hold && holds;
  }
  return all_hold;
}

void print_nested_iteration(const char* name, const Scenario& scenario) {
  baseline::NestedIteration<double> nested(resolve(scenario), 1e-12);
  const double start = cpu_seconds();
  const double printed = nested.at(6, 0.1).busy_period;
  const double nested_seconds = cpu_seconds() - start;
  double ours = 0;
  const double seconds = seconds_for([&] {
    ours = Transforms(scenario).at(0.1)[6].busy_period.value_or(TransformValue{}).value().real();
  });
  fmt::print("{:<20}{:>14}{:>12.1f}{:>12.3f}{:>10.0f}{:>14.1e}\n", name, nested.evaluations(),
             1e3 * nested_seconds, 1e3 * seconds, nested_seconds / seconds,
             std::abs(ours - printed));
}

struct Service {
  const char* name;
  Distribution distribution;
};

/// All of mean 1.
std::vector<Service> services() {
  return {{"constant", Deterministic{1}},
          {"uniform", Uniform{0, 2}},
          {"Erlang-3", Erlang{3, 3}},
          {"exponential", Exponential{1}},
          {"hyperexponential", Hyperexponential{{0.9, 0.1}, {1.8, 0.2}}},
          {"lognormal", Lognormal{-0.5, 1}},
          {"Pareto", Pareto{1.5, 1.0 / 3}}};
}

/// After Figure 3 of Bejan (2006).
void print_evaluations_by_accuracy(double load, double s) {
  fmt::print("\nKendall's equation at load {} and s = {}: evaluations, plain / two-sided\n{:<18}",
             load, s, "Tolerance");
  const std::vector<double> tolerances = {1e-3, 1e-6, 1e-9, 1e-12};
  for (const double tolerance : tolerances) fmt::print("{:>14.0e}", tolerance);
  fmt::print("{:>22}\n", "Newton, to rounding");
  for (const auto& [name, distribution] : services()) {
    KendallEquation equation(load, distribution);
    fmt::print("{:<18}", name);
    for (const double tolerance : tolerances) {
      fmt::print("{:>14}", fmt::format("{} / {}", equation.plain(s, tolerance).evaluations,
                                       equation.two_sided(s, tolerance).evaluations));
    }
    fmt::print("{:>22}\n", equation.newton(s).evaluations);
  }
}

/// After Figure 4 of Bejan (2006).
void print_evaluations_along_grid(double load) {
  constexpr double tolerance = 1e-12;
  std::vector<double> grid;
  for (int i = 1; i <= 200; ++i) grid.push_back(0.01 * i);
  fmt::print("\nAt load {}, for s = 0.01, 0.02, ..., 2 and a tolerance of {}: mean evaluations\n",
             load, tolerance);
  fmt::print("{:<18}{:>14}{:>14}{:>14}{:>14}{:>14}\n", "", "plain", "extrapolated", "two-sided",
             "warm start", "Newton");
  for (const auto& [name, distribution] : services()) {
    KendallEquation equation(load, distribution);
    const std::vector<KendallRoot> extrapolated = equation.extrapolated(grid, tolerance);
    const std::vector<KendallRoot> warm = equation.along_grid(grid, tolerance);
    const auto mean = [&](const std::function<KendallRoot(std::size_t)>& root) {
      long sum = 0;
      for (std::size_t i = 0; i < grid.size(); ++i) sum += root(i).evaluations;
      return static_cast<double>(sum) / static_cast<double>(grid.size());
    };
    fmt::print("{:<18}{:>14.1f}{:>14.1f}{:>14.1f}{:>14.1f}{:>14.1f}\n", name,
               mean([&](std::size_t i) { return equation.plain(grid[i], tolerance); }),
               mean([&](std::size_t i) { return extrapolated[i]; }),
               mean([&](std::size_t i) { return equation.two_sided(grid[i], tolerance); }),
               mean([&](std::size_t i) { return warm[i]; }),
               mean([&](std::size_t i) { return equation.newton(grid[i]); }));
  }
}

bool print_all() {
  const bool all_hold = print_speeds();

  fmt::print(
      "\nNested iteration for the last row alone, to steps of 1e-12, against all 28 values\n");
  fmt::print("{:<20}{:>14}{:>12}{:>12}{:>10}{:>14}\n", "System", "evaluations", "nested ms",
             "switchq ms", "ratio", "difference");
  print_nested_iteration("Table I", seven_classes(10, Erlang{3, 200}));
  print_nested_iteration("Table II's rates", seven_classes(1, Exponential{200}));

  print_evaluations_by_accuracy(0.9, 2);
  print_evaluations_by_accuracy(1, 1e-4);
  print_evaluations_along_grid(0.9);
  return all_hold;
}

}  // namespace
}  // namespace switchq

int main() { return switchq::print_all() ? 0 : 1; }

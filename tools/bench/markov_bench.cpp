// CPU time and peak memory of a full `solve` on chains of about 100,000 states.
#include <sys/resource.h>

#include <algorithm>
#include <cstdio>
#include <ctime>
#include <string>
#include <vector>

#include <fmt/format.h>
#include <switchq/scenario_file.hpp>
#include <switchq/solve.hpp>

namespace {

constexpr double most_seconds = 10;
constexpr double most_megabytes = 1000;

struct Workload {
  const char* name;
  const char* scenario;
};

constexpr Workload workloads[] = {
    {"two exponential classes", R"(
classes: [{arrival_rate: 0.5, service: Exp(1)}, {arrival_rate: 0.6, service: Exp(1)}]
capacity: 446)"},
    {"Erlang times and switchovers", R"(
classes:
  - {arrival_rate: 0.3, service: 'Er(2, 3)', switchover: 'Er(2, 9)', capacity: 65}
  - {arrival_rate: 0.45, service: 'Er(3, 4)', switchover: 'Er(2, 6)', capacity: 65})"},
    {"the same without preemption", R"(
classes:
  - {arrival_rate: 0.3, service: 'Er(2, 3)', switchover: 'Er(2, 9)', capacity: 95}
  - {arrival_rate: 0.45, service: 'Er(3, 4)', switchover: 'Er(2, 6)', capacity: 95}
preemption: {service: none})"},
    {"random volumes in order", R"(
classes:
  - {arrival_rate: 0.3, service: 'Er(2, 3)', switchover: 'Er(2, 9)', volume: 1}
  - {arrival_rate: 0.45, service: 'Er(3, 4)', switchover: 'Er(2, 6)',
     volume: {dist: discrete, values: [1, 3], probabilities: [0.6, 0.4]}}
volume_limit: 18)"},
    {"120 servers", R"(
classes: [{arrival_rate: 50, service: Exp(1)}, {arrival_rate: 60, service: Exp(1)}]
servers: 120
capacity: 446)"},
};

std::string size_of(const switchq::Scenario& scenario) {
  for (const auto& [method, applies, reason] : switchq::applicable_methods(scenario)) {
    if (method == switchq::Method::markov) return reason;
  }
  return {};
}

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

}  // namespace

int main() {
  bool is_met = true;
  fmt::print("{:<30} {:>6}  {}\n", "markov, all metrics", "CPU s", "size");
  for (const Workload& workload : workloads) {
    const switchq::Scenario scenario = switchq::ScenarioFile::parse(workload.scenario).scenario();
    const std::clock_t start = std::clock();
    const switchq::Solution solution = switchq::solve(scenario, {switchq::Method::markov});
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    // The transform is computed last, so a solver that gives up leaves it out.
    const auto transforms = std::ranges::count_if(solution.rows, [](const switchq::Computed& row) {
      return row.quantity.metric == switchq::Metric::busy_period_lst;
    });
    is_met = is_met && seconds < most_seconds &&
             transforms == std::ssize(scenario.measure.lst_points.value_or(std::vector<double>{}));
    fmt::print("{:<30} {:>6.2f}  {}\n", workload.name, seconds, size_of(scenario));
    std::fflush(stdout);
  }
  is_met = is_met && peak_megabytes() < most_megabytes;
  fmt::print("Peak memory: {:.0f} MB. Target of {} s and {} MB: {}\n", peak_megabytes(),
             most_seconds, most_megabytes, is_met ? "met" : "MISSED");
  return is_met ? 0 : 1;
}

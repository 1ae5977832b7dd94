// CPU time and peak memory of a full `solve` by `matrix_transform` in large rooms.
#include <sys/resource.h>

#include <cstdio>
#include <ctime>

#include <fmt/format.h>
#include <switchq/scenario_file.hpp>
#include <switchq/solve.hpp>

namespace {

constexpr double most_megabytes = 1000;

struct Workload {
  const char* name;
  double most_seconds;
  const char* scenario;
};

constexpr Workload workloads[] = {
    {"M/D/1/10,000 at load 0.999", 1, R"(
classes: [{arrival_rate: 0.999, service: 1}]
capacity: 10000)"},
    {"two classes sharing 200 places", 5, R"(
classes:
  - {arrival_rate: 0.45, service: 1, switchover: 0.1}
  - {arrival_rate: 0.45, service: {dist: uniform, min: 0.5, max: 1.5}, switchover: 0.1}
capacity: 200)"},
    {"three classes sharing 40 places", 10, R"(
classes:
  - {arrival_rate: 0.3, service: 1, switchover: 0.1}
  - {arrival_rate: 0.3, service: {dist: uniform, min: 0.5, max: 1.5}, switchover: 0.1}
  - {arrival_rate: 0.25, service: {dist: lognormal, mu: -0.1, sigma: 0.4}, switchover: 0.1}
capacity: 40)"},
};

double peak_megabytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<double>(usage.ru_maxrss) / 1024;
}

}  // namespace

int main() {
  bool is_met = true;
  fmt::print("{:<34} {:>6} {:>7}\n", "matrix_transform, default metrics", "CPU s", "target");
  for (const Workload& workload : workloads) {
    const switchq::Scenario scenario = switchq::ScenarioFile::parse(workload.scenario).scenario();
    const std::clock_t start = std::clock();
    const switchq::Solution solution =
        switchq::solve(scenario, {switchq::Method::matrix_transform});
    const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    is_met = is_met && seconds < workload.most_seconds && !solution.rows.empty() &&
             solution.notes.empty();
    fmt::print("{:<34} {:>6.2f} {:>7}\n", workload.name, seconds, workload.most_seconds);
    std::fflush(stdout);
  }
  is_met = is_met && peak_megabytes() < most_megabytes;
  fmt::print("Peak memory: {:.0f} MB, of at most {}. Targets: {}\n", peak_megabytes(),
             most_megabytes, is_met ? "met" : "MISSED");
  return is_met ? 0 : 1;
}

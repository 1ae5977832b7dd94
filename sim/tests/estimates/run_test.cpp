// Budgets, stopping, and the independence of results from threads and processes.
#include <barrier>
#include <filesystem>
#include <fstream>
#include <map>
#include <random>
#include <thread>

#include "blocks/cpu_quota.hpp"
#include "sim_testing.hpp"

namespace switchq {
namespace {

using enum Metric;

const std::string mm1 = "classes: [{arrival_rate: 0.5, service: Exp(1), capacity: 6}]\n";

std::vector<std::string> every_kind_of_run() {
  return {mm1 + "measure: {transient_times: [1]}", mm1 + "run: {relative_error: 0.015}",
          "classes: [{arrival_rate: 3, service: Exp(1), capacity: 50}]",
          "classes: [{arrival_rate: 0.5, service: 1}, {arrival_rate: 1, service: 1}]",
          "classes: [{arrival_rate: 0.2, service: Exp(1), capacity: 12}]"};
}

TEST_CASE("the number of threads changes no bit") {
  const Scenario scenario = scenario_of(GENERATE(from_range(every_kind_of_run())), 300'000);
  check_same_results(simulate(scenario, {.threads = 1}), simulate(scenario, {.threads = 2}));
}

/// Processes played by threads.
class ThreadCluster : public Cluster {
 public:
  struct Shared {
    std::vector<std::string> posted = std::vector<std::string>(3);
    std::barrier<> all{3};
  };
  ThreadCluster(Shared& shared, std::size_t rank) : shared_(shared), rank_(rank) {}
  [[nodiscard]] std::size_t rank() const override { return rank_; }
  [[nodiscard]] std::size_t size() const override { return 3; }
  std::vector<std::string> exchange(const std::string& bytes) override {
    shared_.posted[rank_] = bytes;
    shared_.all.arrive_and_wait();
    std::vector<std::string> posted = shared_.posted;
    shared_.all.arrive_and_wait();
    return posted;
  }

 private:
  Shared& shared_;
  std::size_t rank_;
};

std::vector<Simulation> simulate_on_three(const Scenario& scenario, bool interrupt_last = false) {
  ThreadCluster::Shared shared;
  std::vector<Simulation> runs(3);
  const std::atomic<bool> interrupt = interrupt_last;
  std::vector<std::jthread> processes;
  for (std::size_t rank = 0; rank < 3; ++rank) {
    processes.emplace_back([&, rank] {
      ThreadCluster cluster(shared, rank);
      runs[rank] = simulate(
          scenario,
          {.threads = 1, .interrupt = rank == 2 ? &interrupt : nullptr, .cluster = &cluster});
    });
  }
  processes.clear();
  return runs;
}

TEST_CASE("every process of a cluster gets the results of one process") {
  const Scenario scenario = scenario_of(GENERATE(from_range(every_kind_of_run())), 300'000);
  const Simulation alone = simulate(scenario);
  for (const Simulation& run : simulate_on_three(scenario)) check_same_results(run, alone);
}

TEST_CASE("an interrupt of one process stops all at the same block") {
  const std::vector<Simulation> runs = simulate_on_three(scenario_of(mm1), true);
  for (const Simulation& run : runs) {
    CHECK(run.ending == Ending::interrupted);
    check_same_results(run, runs[0]);
  }
}

TEST_CASE("a run tells the threads and ranks that it used") {
  const Scenario scenario = scenario_of(mm1, 10'000);
  const Simulation alone = simulate(scenario, {.threads = 1});
  CHECK(alone.threads == 1);
  CHECK(alone.ranks == 1);
#ifdef __SANITIZE_THREAD__
  // The stand-in for oneTBB takes any machine to have this many.
  const unsigned cores = 4;
#else
  const unsigned cores = std::thread::hardware_concurrency();
#endif
  CHECK(simulate(scenario, {.threads = 100'000}).threads <= cores);
  CHECK(simulate_on_three(scenario).front().ranks == 3);
}

/// Of a machine that has just these files.
std::optional<unsigned> quota_with(const std::map<std::string, std::string>& files) {
  const std::filesystem::path root = std::filesystem::temp_directory_path() /
                                     fmt::format("switchq-cgroup-{}", std::random_device()());
  for (const auto& [name, text] : files) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << "\n";
  }
  const std::optional<unsigned> quota = sim::cpu_quota(root);
  std::filesystem::remove_all(root);
  return quota;
}

TEST_CASE("a container's CPU quota is found under cgroup v2") {
  const std::string groups = "proc/self/cgroup";
  CHECK(quota_with({{groups, "0::/"}, {"sys/fs/cgroup/cpu.max", "150000 100000"}}) == 2U);
  CHECK(quota_with({{groups, "0::/"}, {"sys/fs/cgroup/cpu.max", "5000 100000"}}) == 1U);
  CHECK(quota_with({{groups, "0::/job/step"},
                    {"sys/fs/cgroup/job/cpu.max", "300000 100000"},
                    {"sys/fs/cgroup/job/step/cpu.max", "max 100000"}}) == 3U);
  CHECK_FALSE(quota_with({{groups, "0::/"}, {"sys/fs/cgroup/cpu.max", "max 100000"}}));
  CHECK_FALSE(quota_with({}));
}

TEST_CASE("a container's CPU quota is found under cgroup v1") {
  const auto with_quota = [](const std::string& quota) {
    // The container sees its own group at the mount point.
    return quota_with({{"proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/docker/1f"},
                       {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", quota},
                       {"sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "50000"}});
  };
  CHECK(with_quota("200000") == 4U);
  CHECK_FALSE(with_quota("-1"));
}

TEST_CASE("a filter gives only its metrics, and the values that they have without it") {
  const Scenario scenario = scenario_of(mm1, 100'000);
  const Simulation all = simulate(scenario, {.engine = EngineChoice::scalar});
  const Simulation some = simulate(
      scenario, {.metrics = {mean_number, loss_probability}, .engine = EngineChoice::scalar});
  CHECK(some.rows.size() == 3);
  for (const Estimate& row : some.rows) CHECK(row.value == row_of(all, row.quantity).value);
  CHECK(std::ranges::none_of(all.rows, [](const Estimate& row) {
    return row.quantity.metric == wait_cdf || row.quantity.metric == push_out_probability;
  }));
}

TEST_CASE("no experiment is run for metrics that are not asked for") {
  const Scenario rare = scenario_of(
      "{classes: [{arrival_rate: 0.2, service: Exp(1), capacity: 12}], measure: {transient_times: "
      "[1]}}",
      300'000);
  CHECK(simulate(rare).estimator == "regenerative+rare_event");
  const Simulation queue = simulate(rare, {.metrics = {mean_number}});
  CHECK(queue.estimator == "regenerative");
  CHECK(queue.counts[0].arrived == queue.arrivals);
  CHECK(simulate(rare, {.metrics = {transient_mean_number}}).counts[0].arrived == 0);
}

TEST_CASE("a precision is reached for a target that the filter leaves out") {
  const Scenario scenario =
      scenario_of(mm1 + "run: {relative_error: 0.02, target: [loss_probability]}");
  const Simulation run = simulate(scenario, {.metrics = {mean_number}});
  CHECK(run.rows.size() == 1);
  CHECK(run.arrivals > 2'000'000);
}

TEST_CASE("seed and point each change the run") {
  Scenario scenario = scenario_of(mm1, 10'000);
  const double first = value_of(simulate(scenario), {mean_number, 0});
  CHECK(value_of(simulate(scenario, {.point = 1}), {mean_number, 0}) != first);
  scenario.run.seed = 2;
  CHECK(value_of(simulate(scenario), {mean_number, 0}) != first);
}

TEST_CASE("a budget of busy periods") {
  // A busy period has 1 / P(idle) = 127/64 arrivals on average.
  const Simulation run = simulate(scenario_of(mm1 + "run: {busy_periods: 100000}"));
  CHECK_THAT(static_cast<double>(run.arrivals), WithinRel(1e5 * 127 / 64, 0.03));
}

TEST_CASE("a run to a precision stops soon after reaching it") {
  const Simulation run =
      simulate(scenario_of(mm1 + "run: {relative_error: 0.01, target: [loss_probability]}"));
  CHECK(run.ending == Ending::complete);
  check_estimate(run, {loss_probability, 0}, 1.0 / 127);
  const Interval interval = row_of(run, {loss_probability, 0}).interval;
  const double reached = (interval.high - interval.low) / 2 / value_of(run, {loss_probability, 0});
  CHECK(reached <= 0.01);
  CHECK(reached > 0.007);
}

TEST_CASE("a class without arrivals does not keep a run from its precision") {
  CHECK(simulate(scenario_of(R"(
classes: [{arrival_rate: 0.5, service: Exp(1)}, {arrival_rate: 0, service: Exp(1)}]
run: {relative_error: 0.1, target: [mean_sojourn]})"))
            .ending == Ending::complete);
}

TEST_CASE("a precision that is not reached is reported, with the results so far") {
  const std::string impossible = mm1 + "run: {relative_error: 1e-5, target: [mean_number], ";
  const Simulation capped = simulate(scenario_of(impossible + "arrivals: 500000}"));
  CHECK(capped.ending == Ending::imprecise);
  check_estimate(capped, {mean_number, 0}, 120.0 / 127);
  CHECK(simulate(scenario_of(impossible + "max_seconds: 0.05}")).ending == Ending::out_of_time);
}

TEST_CASE("an interrupt keeps what is known") {
  std::atomic<bool> interrupt = false;
  const Simulation run = simulate(
      scenario_of(mm1, 100'000'000),
      {.progress = [&](double share) { interrupt = share > 0.05; }, .interrupt = &interrupt});
  CHECK(run.ending == Ending::interrupted);
  CHECK(run.arrivals < 10'000'000);
  check_estimate(run, {mean_number, 0}, 120.0 / 127);
}

}  // namespace
}  // namespace switchq

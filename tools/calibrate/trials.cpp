#include "trials.hpp"

#include <algorithm>
#include <atomic>
#include <thread>
#include <vector>

#include <switchq/scenario_file.hpp>

namespace switchq::calibrate {

void for_each_trial(std::size_t count, const std::function<void(std::size_t)>& trial) {
  std::atomic<std::size_t> next = 0;
  std::vector<std::jthread> workers(std::max(1U, std::thread::hardware_concurrency()));
  for (std::jthread& worker : workers) {
    worker = std::jthread([&] {
      for (std::size_t i = next++; i < count; i = next++) trial(i);
    });
  }
}

Scenario scenario_of(const std::string& yaml) { return ScenarioFile::parse(yaml).scenario(); }

Simulation simulate_trial(Scenario scenario, std::size_t trial,
                          const std::vector<Metric>& metrics) {
  scenario.run.seed = trial + 1;
  return simulate(scenario, {.threads = 1, .stability = stability(scenario), .metrics = metrics});
}

}  // namespace switchq::calibrate

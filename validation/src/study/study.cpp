#include <switchq/study.hpp>

#include <chrono>

#include "study/search.hpp"
#include "study/sweep.hpp"

namespace switchq {
namespace {

Study run_either_kind(const ScenarioFile& file, const StudyOptions& options) {
  const Scenario scenario = file.scenario();
  if (const auto* sweep = std::get_if<Sweep>(&scenario.study)) {
    return studies::run_sweep(file, scenario, *sweep, options);
  }
  if (const auto* search = std::get_if<Search>(&scenario.study)) {
    return studies::run_search(file, scenario, *search, options);
  }
  throw InputError(
      "the scenario has no \"study\"; add one, such as study: {vary: {capacity: [10, 20]}}");
}

}  // namespace

Study study(const ScenarioFile& file, const StudyOptions& options) {
  const auto start = std::chrono::steady_clock::now();
  Study result = run_either_kind(file, options);
  for (const StudyPoint& point : result.points) result.arrivals += point.arrivals;
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace switchq

#include "study/search.hpp"

#include <functional>
#include <utility>

#include <fmt/format.h>

#include "study/examiner.hpp"
#include "study/fingerprint.hpp"
#include "study/points.hpp"
#include "study/search_summary.hpp"
#include "study/threshold.hpp"
#include "study/workbench.hpp"

namespace switchq::studies {
namespace {

/// A range may start below any system that works, such as at a volume limit that nothing fits in.
Candidates without_invalid_start(const Candidates& candidates, const ScenarioFile& file,
                                 const Search& search, std::vector<std::string>& notes) {
  std::string objection;
  const auto is_valid = [&](double value) {
    try {
      point_at(file, {{search.find, plain(value)}});
      return true;
    } catch (const InputError& error) {
      objection = error.what();
      return false;
    }
  };
  double low = candidates.first();
  double high = candidates.last();
  if (!is_valid(high)) throw InputError(objection);
  if (is_valid(low)) return candidates;
  while (const auto middle = candidates.between(low, high))
    (is_valid(*middle) ? high : low) = *middle;
  notes.push_back(fmt::format("Values below {} were left out: {}.", plain(high), objection));
  return candidates.starting_at(high);
}

Ending ending_of(const Threshold& threshold, const std::vector<StudyPoint>& points) {
  if (!threshold.finished) return Ending::interrupted;
  if (worst_ending(points) == Ending::out_of_time) return Ending::out_of_time;
  return threshold.found.high ? Ending::complete : Ending::imprecise;
}

}  // namespace

Study run_search(const ScenarioFile& file, const Scenario& scenario, const Search& search,
                 const StudyOptions& options) {
  Study study{.scenario = scenario};
  const Candidates candidates =
      without_invalid_start(Candidates::of(search, scenario), file, search, study.notes);
  Fingerprint fingerprint;
  fingerprint.add(scenario);
  fingerprint.add(point_at(file, {{search.find, plain(candidates.last())}}).scenario);
  Workbench bench(options, {fingerprint.text(), scenario.run.seed});

  Examiner examiner(file, search, bench, options.always_simulate);
  const Threshold threshold =
      find_threshold(candidates, search.at_most, std::bind_front(&Examiner::judge, &examiner));
  for (auto& [value, point] : examiner.points()) study.points.push_back(std::move(point));
  study.found = threshold.found;
  study.ending = ending_of(threshold, study.points);
  summarise(study, search, candidates, threshold);
  bench.report(study);
  return study;
}

}  // namespace switchq::studies

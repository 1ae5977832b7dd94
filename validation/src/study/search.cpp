#include "study/search.hpp"

#include <functional>
#include <utility>

#include <fmt/format.h>

#include "study/bounds.hpp"
#include "study/evaluator.hpp"
#include "study/fingerprint.hpp"
#include "study/points.hpp"
#include "study/runner.hpp"
#include "study/search_summary.hpp"
#include "study/threshold.hpp"

namespace switchq::studies {
namespace {

/// One end of a range may lie beyond any valid system, such as at a volume limit that nothing fits
/// in. This cuts that end off.
Candidates without_invalid_end(const Candidates& candidates, const ScenarioFile& file,
                               const Search& search, std::vector<std::string>& notes) {
  std::string objection;
  const auto is_valid = [&](double value) {
    try {
      point_at(file, values_at(search, value));
      return true;
    } catch (const InputError& error) {
      objection = error.what();
      return false;
    }
  };
  double low = candidates.first();
  double high = candidates.last();
  const bool low_is_valid = is_valid(low);
  const bool high_is_valid = is_valid(high);
  if (low_is_valid && high_is_valid) return candidates;
  if (!low_is_valid && !high_is_valid) throw InputError(objection);
  while (const auto middle = candidates.between(low, high)) {
    (is_valid(*middle) == high_is_valid ? high : low) = *middle;
  }
  notes.push_back(fmt::format("Values {} {} were left out: {}.", high_is_valid ? "below" : "above",
                              plain(high_is_valid ? high : low), objection));
  return candidates.within(high_is_valid ? Interval{high, candidates.last()}
                                         : Interval{candidates.first(), low});
}

Ending ending_of(const Threshold& threshold, const std::vector<StudyPoint>& points) {
  if (!threshold.finished) return Ending::interrupted;
  if (worst_ending(points) == Ending::out_of_time) return Ending::out_of_time;
  return threshold.found.sufficient ? Ending::complete : Ending::imprecise;
}

}  // namespace

Study run_search(const ScenarioFile& file, const Scenario& scenario, const Search& search,
                 const StudyOptions& options) {
  Study study{.scenario = scenario};
  const Candidates candidates =
      without_invalid_end(Candidates::of(search, scenario), file, search, study.notes);
  Fingerprint fingerprint;
  fingerprint.add(scenario);
  fingerprint.add(point_at(file, values_at(search, candidates.last())).scenario);
  StudyRunner runner(options, {fingerprint.text(), scenario.run.seed});

  PointEvaluator evaluator(file, search, runner, options.always_simulate);
  const auto find = search.goal == Goal::smallest ? find_smallest : find_largest;
  const Threshold threshold = find(candidates, std::bind_front(&PointEvaluator::judge, &evaluator));
  for (auto& [value, point] : evaluator.points()) study.points.push_back(std::move(point));
  study.found = threshold.found;
  study.ending = ending_of(threshold, study.points);
  summarise(study, search, candidates, threshold);
  runner.report(study);
  return study;
}

void try_search(const ScenarioFile& file, const Scenario& scenario, const Search& search) {
  std::vector<std::string> notes;
  without_invalid_end(Candidates::of(search, scenario), file, search, notes);
}

}  // namespace switchq::studies

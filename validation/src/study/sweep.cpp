#include "study/sweep.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/words.hpp"
#include "study/fingerprint.hpp"
#include "study/points.hpp"
#include "study/runner.hpp"

namespace switchq::studies {
namespace {

using validation::counted;

/// The file less its study, which every point would otherwise read again. The study's metrics are
/// the default of `run.target`, so that is written out.
ScenarioFile without_study(const ScenarioFile& file, const Scenario& scenario, const Sweep& sweep) {
  std::vector<std::string_view> target;
  for (const Metric metric : scenario.run.target.empty() ? sweep.metrics : scenario.run.target) {
    target.push_back(to_string(metric));
  }
  return file.with(
      {{"study", "null"},
       {"run.target", target.empty() ? "null" : fmt::format("[{}]", fmt::join(target, ","))}});
}

std::vector<StudyPoint> checked_points(const ScenarioFile& file, const Scenario& scenario,
                                       const Sweep& sweep) {
  const ScenarioFile base = without_study(file, scenario, sweep);
  std::size_t count = 1;
  for (const Sweep::Axis& axis : sweep.vary) count *= axis.values.size();
  std::vector<StudyPoint> points;
  points.reserve(count);
  for (std::size_t index = 0; index < count; ++index) {
    std::vector<Override> values;
    std::size_t stride = count;
    for (const Sweep::Axis& axis : sweep.vary) {
      stride /= axis.values.size();
      values.push_back({axis.path, axis.values[index / stride % axis.values.size()]});
    }
    try {
      points.push_back(point_at(base, values));
    } catch (const InputError&) {
      // With its study, the file can name the line that the bad value came from.
      point_at(file, values);
      throw;
    }
  }
  return points;
}

Owner owner_of(const Study& study) {
  Fingerprint fingerprint;
  fingerprint.add(study.scenario);
  for (const StudyPoint& point : study.points) fingerprint.add(point.scenario);
  return {fingerprint.text(), study.scenario.run.seed};
}

std::string key_of(std::size_t index) { return fmt::format("point-{:06}", index + 1); }

/// Fills in the points, and drops those that an interruption kept from starting.
Ending work_through(std::vector<StudyPoint>& points, const std::vector<Metric>& metrics,
                    StudyRunner& runner) {
  const double false_alarm = default_false_alarm / static_cast<double>(points.size());
  std::vector<std::size_t> to_do;
  for (std::size_t index = 0; index < points.size(); ++index) {
    if (const std::optional<Record> record = runner.load(key_of(index))) {
      fill(points[index], *record, false_alarm);
    } else {
      to_do.push_back(index);
    }
  }
  for (std::size_t done = 0; done < to_do.size(); ++done) {
    const std::size_t index = to_do[done];
    StudyPoint& point = points[index];
    const auto show = [&](double share) {
      runner.show({fmt::format("point {} of {}: {}", index + 1, points.size(), label(point.values)),
                   (static_cast<double>(done) + share) / static_cast<double>(to_do.size())});
    };
    show(0);
    Record record = runner.solve(point.scenario, metrics);
    if (record.finished()) {
      record = runner.simulate(std::move(record), point.scenario, metrics, index, show);
    }
    runner.store(key_of(index), record);
    fill(point, record, false_alarm);
    if (record.ending == Ending::interrupted) {
      std::erase_if(points, [](const StudyPoint& each) { return each.estimator.empty(); });
      return Ending::interrupted;
    }
  }
  return worst_ending(points);
}

std::string agreement_in_words(const std::vector<StudyPoint>& points) {
  std::size_t compared = 0;
  std::size_t disagreeing = 0;
  for (const StudyPoint& point : points) {
    for (const Compared& row : point.rows) {
      if (row.verdict == Verdict::agree || row.verdict == Verdict::disagree) ++compared;
      if (row.verdict == Verdict::disagree) ++disagreeing;
    }
  }
  if (compared == 0) return "No estimate could be checked against an exact value.";
  if (disagreeing == 0) {
    return fmt::format("Simulation agrees with the exact value in the {} that could be checked.",
                       counted(compared, "row"));
  }
  return fmt::format("Simulation DISAGREES with the exact value in {} of the {} checked.",
                     disagreeing, counted(compared, "row"));
}

std::string summary_of(const Study& study, std::size_t planned) {
  const auto ended = [&](Ending ending) {
    return static_cast<std::size_t>(std::ranges::count(study.points, ending, &StudyPoint::ending));
  };
  std::string text = counted(planned, "point");
  if (study.ending == Ending::interrupted) {
    text = fmt::format("Interrupted after {} of {}",
                       study.points.size() - ended(Ending::interrupted), text);
  }
  if (const std::size_t count = ended(Ending::out_of_time)) {
    text += fmt::format(", {} cut short by max_seconds", count);
  }
  if (const std::size_t count = ended(Ending::imprecise)) {
    text += fmt::format(", {} short of the precision asked for", count);
  }
  return text + ". " + agreement_in_words(study.points);
}

void note_absent_metrics(Study& study, const std::vector<Metric>& metrics) {
  for (const Metric metric : metrics) {
    const auto absent = std::ranges::count_if(study.points, [&](const StudyPoint& point) {
      return std::ranges::none_of(
          point.rows, [&](const Compared& row) { return row.quantity.metric == metric; });
    });
    if (absent == 0) continue;
    study.notes.push_back(fmt::format("At {}, neither simulator nor solver gives {}.",
                                      counted(absent, "point"), to_string(metric)));
  }
}

}  // namespace

Study run_sweep(const ScenarioFile& file, const Scenario& scenario, const Sweep& sweep,
                const StudyOptions& options) {
  std::vector<Metric> metrics = sweep.metrics;
  if (metrics.empty()) metrics = {Metric::mean_sojourn, Metric::loss_probability};
  Study study{.scenario = scenario, .points = checked_points(file, scenario, sweep)};
  const std::size_t planned = study.points.size();
  StudyRunner runner(options, owner_of(study));
  study.ending = work_through(study.points, metrics, runner);
  study.summary = summary_of(study, planned);
  note_absent_metrics(study, metrics);
  runner.report(study);
  return study;
}

void try_sweep(const ScenarioFile& file, const Sweep& sweep) {
  std::vector<Override> values;
  values.reserve(sweep.vary.size());
  for (const Sweep::Axis& axis : sweep.vary) values.push_back({axis.path, axis.values.front()});
  point_at(file, values);
}

}  // namespace switchq::studies

// Tries each candidate model in the scenario's own queue, and keeps the one nearest to the replay.
#include <switchq/fit.hpp>

#include <limits>
#include <optional>
#include <utility>

#include "fit/candidates.hpp"
#include "fit/comparison.hpp"
#include "fit/without_logs.hpp"
#include "internal/data.hpp"

namespace switchq {
namespace fitting {
namespace {

// Empirical: a trial tells apart mean sojourns that differ by a fifth, even in bursty traffic.
constexpr std::uint64_t arrivals_per_trial = 500'000;
constexpr std::uint64_t arrivals_to_compare = 5'000'000;
constexpr std::size_t most_phases = 4;

/// Each parameter must bring the queue 1% nearer, or it would fit the noise of log and trial.
constexpr double distance_per_parameter = 0.01;

/// The best of the candidates entered so far.
class Contest {
 public:
  Contest(const FitRun& replay, SimulateOptions options)
      : replay_(replay), options_(std::move(options)) {}

  [[nodiscard]] bool is_interrupted() const {
    return options_.interrupt != nullptr && *options_.interrupt;
  }

  /// Returns whether it took the lead.
  bool enter(Candidate candidate) {
    double score = distance_per_parameter * static_cast<double>(candidate.parameters);
    if (score >= best_score_) return false;
    score += distance(judged_rows(candidate.scenario, arrivals_per_trial, options_), replay_);
    // A trial that was cut short says nothing, but some model must be given.
    if (score >= best_score_ || (is_interrupted() && !best_.name.empty())) return false;
    best_score_ = score;
    best_ = std::move(candidate);
    return true;
  }

  [[nodiscard]] const Candidate& best() const { return best_; }

 private:
  const FitRun& replay_;
  SimulateOptions options_;
  Candidate best_;
  double best_score_ = std::numeric_limits<double>::infinity();
};

/// Windows come in steps of 3, so the best length of the phases may lie between two of them.
void tune_phase_lengths(Contest& contest, const Candidates& candidates, const Modulation& leader) {
  double stretch = 1;
  for (const double step : {2.0, 2.0, 1.4, 1.2}) {
    for (const double tried : {stretch * step, stretch / step}) {
      if (!contest.enter(candidates.modulated(leader, tried))) continue;
      stretch = tried;
      break;
    }
  }
}

Candidate best_model(const Candidates& candidates, const FitRun& replay, bool can_share,
                     SimulateOptions options) {
  const auto progress = std::exchange(options.progress, {});
  Contest contest(replay, options);
  contest.enter(candidates.poisson());
  contest.enter(candidates.renewal());

  std::optional<Modulation> leader;
  const std::vector<double> widths = candidates.window_widths();
  for (std::size_t i = 0; i < widths.size(); ++i) {
    for (std::size_t phases = 2; phases <= most_phases && !contest.is_interrupted(); ++phases) {
      for (const bool is_shared : {false, true}) {
        if (is_shared && !can_share) continue;
        Modulation modulation = candidates.modulation(widths[i], phases, is_shared);
        if (contest.enter(candidates.modulated(modulation, 1))) leader = std::move(modulation);
      }
    }
    if (progress) progress(static_cast<double>(i + 1) / static_cast<double>(widths.size() + 2));
  }
  if (leader) tune_phase_lengths(contest, candidates, *leader);
  return contest.best();
}

}  // namespace
}  // namespace fitting

Fit fit(const Scenario& scenario, const SimulateOptions& options) {
  using namespace fitting;
  Fit result{.replay = {resolve(scenario)}};
  const Scenario& given = result.replay.scenario;
  const Traffic traffic = traffic_of(given);
  result.notes = scenarios::notes_on(given);
  const Scenario system = without_logs(given, result.notes);
  const Candidates candidates(system, traffic);

  // The choice favours the luck of its own trials, so the comparison draws other numbers.
  SimulateOptions comparing = options;
  comparing.point += 1;
  comparing.progress = {};
  result.replay.rows = judged_rows(given, arrivals_to_compare, comparing);

  const bool can_share = traffic.classes.size() > 1 && !given.marked_arrivals;
  const Candidate best = best_model(candidates, result.replay, can_share, options);
  result.fitted.scenario = resolve(best.scenario);
  result.poisson.scenario = resolve(candidates.poisson().scenario);
  for (FitRun* run : {&result.fitted, &result.poisson}) {
    run->rows = judged_rows(run->scenario, arrivals_to_compare, comparing);
  }
  conclude(result, best.name);
  if (options.interrupt != nullptr && *options.interrupt) {
    result.is_poor = true;
    result.summary = "INTERRUPTED: this is the best model so far, and it has not been checked.";
  }
  result.notes.emplace_back(
      "the model was chosen for this system at this load; fit again if either changes much");
  return result;
}

}  // namespace switchq

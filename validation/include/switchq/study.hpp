// Sweeps over scenario values, and searches for the smallest or largest value that suffices.
// docs/loss-studies.md gives the methods.
#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <switchq/output.hpp>
#include <switchq/scenario.hpp>
#include <switchq/scenario_file.hpp>
#include <switchq/simulate.hpp>
#include <switchq/validate.hpp>

namespace switchq {

struct StudyPoint {
  /// One for each varied path, in the scenario's order.
  std::vector<Override> values;
  /// With those values, and without a `study`.
  Scenario scenario;
  /// The study's metrics. A search has a row for each quantity in its conditions, and simulates
  /// only those that cannot be solved.
  std::vector<Compared> rows;
  std::uint64_t arrivals = 0;
  /// As in `Simulation`; empty if nothing was simulated.
  std::string estimator;
  Ending ending = Ending::complete;
  std::vector<std::string> notes;
};

/// The answer of a search. The value sought lies in [low, high], at the scenario's confidence. The
/// comments speak of the smallest value that suffices; for the largest, the two ends swap roles.
struct Found {
  /// The best estimate, which may itself fail; empty if no value seems to suffice.
  std::optional<double> value;
  /// All smaller values that were tried were shown to fail. Empty if that is true of all values.
  std::optional<double> low;
  /// The smallest value shown to suffice; empty if there is none.
  std::optional<double> high;
  /// Values beyond `sufficient` that were shown to fail again, in ascending order.
  std::vector<double> fails_again;
  /// The value to build: `high` in a search for the smallest, and `low` in one for the largest.
  std::optional<double> sufficient;
};

struct Study {
  /// Before any value is varied; its `study` says what was asked.
  Scenario scenario;
  /// A sweep's points, the last path varying fastest, or a search's, by ascending value.
  std::vector<StudyPoint> points;
  /// Only for a search.
  std::optional<Found> found;
  /// `imprecise` also when a search has shown no value to suffice.
  Ending ending = Ending::complete;
  /// The outcome, in a sentence or two.
  std::string summary;
  /// What a reader should know about the study as a whole.
  std::vector<std::string> notes;
  /// Simulated for the results, whether in this run or one that it resumed.
  std::uint64_t arrivals = 0;
  /// Of this run alone.
  double seconds = 0;
  /// Results that were read from `StudyOptions::folder` rather than worked out.
  std::size_t resumed = 0;
  /// As in `Simulation`, for what this run simulated. Several engines are joined by ", ".
  unsigned threads = 1;
  std::size_t ranks = 1;
  std::string engine;
};

struct StudyProgress {
  /// Such as "point 3 of 40: volume_limit=30".
  std::string activity;
  /// Of the work that this run has to do. A search does not know it.
  std::optional<double> share_done;
};

struct StudyOptions {
  /// The study sets `stability`, `point`, `metrics` and `progress` itself.
  SimulateOptions simulate;
  /// Where finished points are kept and resumed from; empty for nowhere.
  std::filesystem::path folder;
  /// Search by simulation even where an exact method applies.
  bool always_simulate = false;
  /// Called now and then, from any thread but never twice at once.
  std::function<void(const StudyProgress&)> progress;
};

/// Runs the file's `study`. Throws `InputError` for a bad point or folder, before any work, and
/// `OutputError` if a point cannot be stored.
Study study(const ScenarioFile& file, const StudyOptions& options = {});

std::string render(const Study& study, Format format);

}  // namespace switchq

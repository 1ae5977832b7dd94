// Arrival processes other than Poisson, as plain parameters. docs/model.md gives the meaning.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <variant>
#include <vector>

#include <switchq/distribution.hpp>

namespace switchq {

/// Rates among phases, one row for each phase.
using PhaseMatrix = std::vector<std::vector<double>>;

/// Independent gaps between arrivals.
struct Renewal {
  Distribution gap;
};

/// A Poisson process whose rate depends on the phase of a Markov chain.
struct Mmpp {
  std::vector<double> rates;
  PhaseMatrix generator;
};

/// A Markovian arrival process (MAP): the moves of `d1` bring an arrival, and those of `d0` do not.
struct MarkovianArrivals {
  PhaseMatrix d0;
  PhaseMatrix d1;
};

/// One Markovian process that feeds several classes.
struct MarkedArrivals {
  PhaseMatrix d0;
  /// By the name of the class that the arrival belongs to.
  std::map<std::string, PhaseMatrix> d1;
};

/// The arrivals of one class in a log, in order of time.
struct LoggedArrivals {
  /// A whole number of time units. Counting from it keeps microseconds at Unix-epoch magnitudes.
  std::int64_t origin = 0;
  /// Since `origin`, and before `speed_up`.
  std::vector<double> times;
  /// Each is empty if the log does not give it.
  std::vector<double> services;
  std::vector<double> volumes;
  /// Each arrival's row in its file, which orders equal times across classes. May be empty.
  std::vector<std::uint32_t> rows;
};

/// The replay of a log: `process: trace` in a scenario file.
struct Replay {
  /// Shared, because scenarios are copied and logs can be large.
  std::shared_ptr<const LoggedArrivals> log;
  /// Divides the time between arrivals.
  double speed_up = 1;

  /// Where the log came from, as the scenario names it. Empty for a log made in memory.
  std::string file;
  std::string time_column;
  std::string gap_column;
  std::string service_column;
  std::string volume_column;
  std::map<std::string, std::string> where;
  std::string time_unit = "s";
  /// What was done to the log in reading it, such as sorting its rows. For results to show.
  std::vector<std::string> notes;
};

/// Empty for a class that has an `arrival_rate`, or a share of `marked_arrivals`.
using Arrivals = std::variant<std::monostate, Renewal, Mmpp, MarkovianArrivals, Replay>;

}  // namespace switchq

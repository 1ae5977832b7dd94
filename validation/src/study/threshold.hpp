// Finds the first candidate that meets a search's conditions, without taking them to be monotone.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <set>

#include <switchq/study.hpp>

#include "study/candidates.hpp"

namespace switchq::studies {

/// What was learnt about one candidate.
struct Trial {
  /// From worst to best.
  enum class Outcome { fails, unsure, suffices };

  Outcome outcome = Outcome::unsure;
  /// The best estimate of value ÷ bound, for the condition that is worst met: at most 1 where all
  /// hold. Empty if there is none to go by.
  std::optional<double> ratio;
  /// How many trials as costly as this one may be spent on checking an answer.
  std::size_t affordable = 0;
  /// The conditions that were shown to fail, by their index.
  std::set<std::size_t> failed;
};

/// Above the answer only a failure is news, so a value that seems to suffice may stay undecided.
enum class Purpose { decide, look_for_failure };

/// Called at most once for a candidate. Returns nothing to end the search.
using Judge = std::function<std::optional<Trial>(double candidate, Purpose purpose)>;

struct Threshold {
  Found found;
  /// Whether every candidate below `found.low` (or all, if that is empty) was tried.
  bool exhaustive = false;
  /// False if the judge ended the search.
  bool finished = false;
};

Threshold find_smallest(const Candidates& candidates, const Judge& judge);

/// The same search from the other end, for which "below" and "above" in `Threshold` swap.
Threshold find_largest(const Candidates& candidates, const Judge& judge);

}  // namespace switchq::studies

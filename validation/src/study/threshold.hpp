// Finds where a quantity first falls to a bound, without taking it to be monotone.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include <switchq/study.hpp>

#include "study/candidates.hpp"

namespace switchq::studies {

/// What was learnt about one candidate.
struct Trial {
  enum class Outcome { fails, unsure, suffices };

  Outcome outcome = Outcome::unsure;
  std::optional<double> estimate;
  /// How many trials as costly as this one may be spent on checking an answer.
  std::size_t affordable = 0;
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

Threshold find_threshold(const Candidates& candidates, double bound, const Judge& judge);

}  // namespace switchq::studies

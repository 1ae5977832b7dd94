#include "study/search_summary.hpp"

#include <algorithm>
#include <limits>

#include <fmt/format.h>

#include "internal/text.hpp"
#include "output/overview.hpp"
#include "output/words.hpp"
#include "study/points.hpp"

namespace switchq::studies {
namespace {

using namespace validation;

double best_value(const StudyPoint& point) {
  constexpr double none = std::numeric_limits<double>::infinity();
  const Compared& row = point.rows.front();
  if (row.exact && row.exact->value) return *row.exact->value;
  return row.estimate ? row.estimate->value.value_or(none) : none;
}

bool was_simulated(const Study& study) {
  return std::ranges::any_of(study.points,
                             [](const StudyPoint& point) { return !point.estimator.empty(); });
}

std::string solved_by(const Study& study) {
  std::vector<Computed> rows;
  for (const StudyPoint& point : study.points) {
    if (const auto& exact = point.rows.front().exact) rows.push_back(*exact);
  }
  return methods_in_words(rows);
}

std::string certainty(const Study& study, double low, double high, const Candidates& candidates) {
  const std::string range = fmt::format("from {} to {}", plain(low), plain(high));
  if (was_simulated(study)) {
    return fmt::format(" (simulated: {}, with {}% confidence)",
                       low == high ? "this very value" : range,
                       number(100 * study.scenario.run.confidence));
  }
  const bool sharp = low == high || (!candidates.step() && candidates.after(low) == high);
  return fmt::format(" (solved by {}{})", solved_by(study),
                     sharp ? "" : ": " + range + ", within numerical error");
}

std::string closest_miss(const Study& study) {
  const StudyPoint& closest = *std::ranges::min_element(study.points, {}, best_value);
  const double least = best_value(closest);
  if (least == std::numeric_limits<double>::infinity()) return "";
  return fmt::format(" The closest was {}, at {}.", number(least, 3), closest.values.front().value);
}

std::string outcome_in_words(const Study& study, const Search& search, const Candidates& candidates,
                             const Found& found) {
  const std::string aim =
      fmt::format("keeps {} at or below {}", quantity_in_words(study.scenario, search.quantity),
                  number(search.at_most));
  const std::string range = fmt::format("{} from {} to {}", search.find, plain(search.between.low),
                                        plain(search.between.high));
  if (found.value && found.low && found.high) {
    const std::string what = search.find == "servers" ? "number of servers" : search.find;
    return fmt::format("The smallest {} that {} is {}{}.", what, aim, plain(*found.value),
                       certainty(study, *found.low, *found.high, candidates));
  }
  if (!found.low) return fmt::format("No {} {}.{}", range, aim, closest_miss(study));
  std::string text = fmt::format("It could not be shown that any {} {}.", range, aim);
  if (*found.low > candidates.first()) {
    text += fmt::format(" The values tried below {} do not.", plain(*found.low));
  }
  if (found.value) text += fmt::format(" The estimates point to {}.", plain(*found.value));
  if (study.ending != Ending::interrupted && was_simulated(study)) {
    text += found.value ? " A longer run, with more --arrivals, may settle it."
                        : " A longer run or a wider range may settle it.";
  }
  return text;
}

std::string relapse_in_words(const std::vector<double>& failing) {
  if (failing.empty()) return "";
  if (failing.size() == 1) return fmt::format(" But {} fails again.", plain(failing.front()));
  return fmt::format(" But larger values fail again: {} of those tried, from {} to {}.",
                     failing.size(), plain(failing.front()), plain(failing.back()));
}

std::string coverage_in_words(const Study& study, const Threshold& threshold) {
  const Found& found = threshold.found;
  const std::string tried =
      fmt::format("{} tried, up to {}", counted(study.points.size(), "value was", "values were"),
                  study.points.back().values.front().value);
  if (threshold.exhaustive) {
    return tried + (found.low ? ", among them every smaller one that makes a difference."
                              : ": all that make a difference.");
  }
  return tried +
         ". Loss need not fall steadily, so these include spot checks where a dip is likeliest, "
         "but a narrow dip between them could have been missed.";
}

}  // namespace

void summarise(Study& study, const Search& search, const Candidates& candidates,
               const Threshold& threshold) {
  const Found& found = threshold.found;
  study.summary = outcome_in_words(study, search, candidates, found);
  study.summary += relapse_in_words(found.fails_again);
  if (scenarios::folded(search.find) == "volume_limit" && !has_volumes(study.scenario)) {
    study.summary +=
        " But no class has a volume, so this limit refuses nobody; to count customers, search for "
        "capacity.";
  }
  if (!threshold.finished) {
    study.summary = "Interrupted, so this is provisional. " + study.summary;
    return;
  }
  if (study.ending == Ending::out_of_time)
    study.summary += " Some runs were cut short by max_seconds.";
  if (found.low != candidates.first()) {
    study.notes.push_back(coverage_in_words(study, threshold));
  } else if (found.high == search.between.low) {
    study.notes.emplace_back("The lower end of the range suffices, and smaller values may too.");
  }
}

}  // namespace switchq::studies

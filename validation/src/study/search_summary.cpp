#include "study/search_summary.hpp"

#include <algorithm>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/overview.hpp"
#include "output/words.hpp"
#include "rows.hpp"
#include "study/bounds.hpp"
#include "study/points.hpp"

namespace switchq::studies {
namespace {

using namespace validation;

/// The words that differ between the two goals. "Better" is the way in which the goal lies.
struct Direction {
  std::string_view better;
  std::string_view worse;
  std::string_view better_side;
  std::string_view better_end;
  std::string_view worse_end;
  Goal opposite;
};

constexpr Direction to_smallest{"smaller", "larger", "below", "lower", "upper", Goal::largest};
constexpr Direction to_largest{"larger", "smaller", "above", "upper", "lower", Goal::smallest};

std::optional<double> best_value(const StudyPoint& point, const Quantity& quantity) {
  const Compared* row = find_row(point.rows, quantity);
  if (row == nullptr) return std::nullopt;
  if (row->exact && row->exact->value) return row->exact->value;
  return row->estimate ? row->estimate->value : std::nullopt;
}

class SearchSummary {
 public:
  SearchSummary(const Study& study, const Search& search, const Candidates& candidates,
                const Threshold& threshold)
      : study_(study),
        search_(search),
        candidates_(candidates),
        threshold_(threshold),
        found_(threshold.found),
        bounds_(bounds_of(search)),
        smallest_(search.goal == Goal::smallest),
        words_(smallest_ ? to_smallest : to_largest),
        start_(smallest_ ? candidates.first() : candidates.last()),
        not_ruled_out_(smallest_ ? found_.low : found_.high) {}

  [[nodiscard]] std::string headline() const {
    const std::string text = (found_.sufficient ? answer() + end_of_range() : no_answer()) +
                             relapse() + value_left_behind();
    if (!threshold_.finished) return "Interrupted, so this is provisional. " + text;
    const bool cut_short = study_.ending == Ending::out_of_time;
    return text + (cut_short ? " Some runs were cut short by max_seconds." : "");
  }

  /// How far the values that would be better were checked; nothing if there are none.
  [[nodiscard]] std::optional<std::string> coverage() const {
    if (!threshold_.finished || not_ruled_out_ == start_) return std::nullopt;
    const std::string tried = fmt::format(
        "{} tried, from {} to {}", counted(study_.points.size(), "value was", "values were"),
        study_.points.front().values.front().value, study_.points.back().values.front().value);
    if (!threshold_.exhaustive) {
      return tried +
             ". A metric need not move steadily, so these include spot checks, but a narrow dip "
             "between them could have been missed.";
    }
    if (!not_ruled_out_) return tried + ": all that make a difference.";
    return fmt::format("{}, among them every {} one that makes a difference.", tried,
                       words_.better);
  }

 private:
  [[nodiscard]] bool was_simulated() const {
    return std::ranges::any_of(study_.points,
                               [](const StudyPoint& point) { return !point.estimator.empty(); });
  }

  /// Whether a log was replayed in which nothing is random.
  [[nodiscard]] bool is_exact_replay() const {
    const auto is_sure = [](const Compared& row) {
      return !row.estimate || !row.estimate->value || is_exact(*row.estimate);
    };
    return std::ranges::all_of(study_.points, [&](const StudyPoint& point) {
      return point.estimator == "replay" && std::ranges::all_of(point.rows, is_sure);
    });
  }

  [[nodiscard]] std::string evidence() const {
    if (is_exact_replay()) return "exact for this log, and no forecast";
    if (was_simulated()) {
      return fmt::format("simulated, with {}% confidence",
                         number(100 * study_.scenario.run.confidence));
    }
    std::vector<Computed> rows;
    for (const StudyPoint& point : study_.points) {
      for (const Compared& row : point.rows) {
        if (row.exact) rows.push_back(*row.exact);
      }
    }
    return "solved by " + methods_in_words(rows);
  }

  [[nodiscard]] std::string subject() const {
    if (search_.together_with.empty()) {
      return search_.find == "servers" ? "number of servers" : search_.find;
    }
    return fmt::format("value of {}", fmt::join(paths_of(search_), " and "));
  }

  [[nodiscard]] std::string aim() const {
    std::vector<std::string> parts;
    parts.reserve(bounds_.size());
    for (const Bound& bound : bounds_) {
      parts.push_back(fmt::format(
          "{} at or {} {}", quantity_in_words(study_.scenario, bound.quantity),
          bound.is_upper ? "below" : "above",
          with_unit(number(bound.limit, 12), unit_of(study_.scenario, bound.quantity.metric))));
    }
    return fmt::to_string(fmt::join(parts, " and "));
  }

  [[nodiscard]] std::string amount(double value) const {
    return with_unit(plain(value), unit_of_path(study_.scenario, search_.find));
  }

  [[nodiscard]] std::string answer() const {
    const double low = found_.low.value_or(0);
    const double high = found_.high.value_or(0);
    const bool sharp = low == high || (!candidates_.step() && candidates_.after(low) == high);
    std::string text = fmt::format("The {} {} {} {} is {} ({}).", to_string(search_.goal),
                                   subject(), sharp ? "that keeps" : "shown to keep", aim(),
                                   amount(*found_.sufficient), evidence());
    if (sharp) return text;
    text += fmt::format(" Values as {} as {} could not be ruled out", smallest_ ? "low" : "high",
                        plain(not_ruled_out_.value_or(0)));
    if (!was_simulated()) return text + ", for numerical error.";
    const bool inside = found_.value > low && found_.value < high;
    return text + (inside ? fmt::format("; the best estimate is {}.", plain(*found_.value)) : ".");
  }

  [[nodiscard]] std::string end_of_range() const {
    if (candidates_.first() == candidates_.last()) return "";
    if (found_.sufficient == start_) {
      return fmt::format(
          " That is only the {} end of the range: no {} value was tried. For the {} value that "
          "suffices, set goal: {}.",
          words_.better_end, words_.better, to_string(words_.opposite), to_string(words_.opposite));
    }
    if (found_.sufficient != (smallest_ ? candidates_.last() : candidates_.first())) return "";
    return fmt::format(" That is the {} end of the range.", words_.worse_end);
  }

  [[nodiscard]] std::string closest_miss() const {
    constexpr double none = std::numeric_limits<double>::infinity();
    const auto miss = [&](const StudyPoint& point) {
      double worst = 0;
      for (const Bound& bound : bounds_) {
        const std::optional<double> value = best_value(point, bound.quantity);
        worst = std::max(worst, value ? bound.ratio(*value) : none);
      }
      return worst;
    };
    const StudyPoint& closest = *std::ranges::min_element(study_.points, {}, miss);
    if (miss(closest) == none) return "";
    std::vector<std::string> values;
    values.reserve(bounds_.size());
    for (const Bound& bound : bounds_) {
      values.push_back(number(*best_value(closest, bound.quantity), 3));
    }
    return fmt::format(" The closest was {}, at {}.", fmt::join(values, " and "),
                       closest.values.front().value);
  }

  [[nodiscard]] std::string no_answer() const {
    const std::string claim =
        fmt::format("{} from {} to {} keeps {}", subject(), plain(search_.between.low),
                    amount(search_.between.high), aim());
    if (!not_ruled_out_) return fmt::format("No {}.{}", claim, closest_miss());
    std::string text = fmt::format("It could not be shown that any {}.", claim);
    if (not_ruled_out_ != start_) {
      text += fmt::format(" The values tried {} {} do not.", words_.better_side,
                          plain(*not_ruled_out_));
    }
    if (found_.value) text += fmt::format(" The estimates point to {}.", plain(*found_.value));
    if (threshold_.finished && was_simulated()) {
      text += found_.value ? " A longer run, with more --arrivals, may settle it."
                           : " A longer run or a wider range may settle it.";
    }
    return text;
  }

  [[nodiscard]] std::string relapse() const {
    const std::vector<double>& failing = found_.fails_again;
    if (failing.empty()) return "";
    if (failing.size() == 1) return fmt::format(" But {} fails again.", plain(failing.front()));
    return fmt::format(" But {} values fail again: {} of those tried, from {} to {}.", words_.worse,
                       failing.size(), plain(failing.front()), plain(failing.back()));
  }

  [[nodiscard]] bool moves(std::string_view key) const {
    return std::ranges::any_of(paths_of(search_),
                               [&](const std::string& path) { return last_key(path) == key; });
  }

  /// Names what the search did not move, where its author probably meant it to.
  [[nodiscard]] std::string value_left_behind() const {
    const Scenario& scenario = study_.scenario;
    const std::optional<std::int64_t> capacity = scenario.capacity || scenario.classes.size() > 1
                                                     ? scenario.capacity
                                                     : scenario.classes.front().capacity;
    const auto stayed = [&](std::string_view key, std::int64_t value) {
      return fmt::format(
          " Note that {} stayed at {}. For a system with no waiting room, move both: find: "
          "[servers, {}capacity].",
          key, value, scenario.capacity ? "" : "classes.*.");
    };
    if (capacity && moves("servers") && !moves("capacity")) return stayed("capacity", *capacity);
    if (capacity == scenario.servers && scenario.servers > 1 && moves("capacity") &&
        !moves("servers")) {
      return stayed("servers", scenario.servers);
    }
    if ((moves("volume_limit") || moves("volume_threshold")) && !has_volumes(scenario)) {
      return " But no class has a volume, so this limit refuses nobody; to count customers, search "
             "for capacity.";
    }
    return "";
  }

  const Study& study_;
  const Search& search_;
  const Candidates& candidates_;
  const Threshold& threshold_;
  const Found& found_;
  std::vector<Bound> bounds_;
  bool smallest_;
  Direction words_;
  /// The end of the range at which the search began.
  double start_;
  /// The end of the answer's range that was not shown to suffice.
  std::optional<double> not_ruled_out_;
};

}  // namespace

void summarise(Study& study, const Search& search, const Candidates& candidates,
               const Threshold& threshold) {
  const SearchSummary summary(study, search, candidates, threshold);
  study.summary = summary.headline();
  if (const auto note = summary.coverage()) study.notes.push_back(*note);
}

}  // namespace switchq::studies

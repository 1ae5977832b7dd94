#include "verdict.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "output/words.hpp"
#include "resolution.hpp"
#include "rows.hpp"

namespace switchq::validation {
namespace {

/// Each function below gives the reason for one verdict, or nothing if that is not the verdict.
using Reason = std::optional<std::string>;

bool sides_disagree(const Compared& row) {
  if (row.verdict != Verdict::disagree) return false;
  return row.expected.empty() || (is_tested(row) && *row.discrepancy > 1);
}

std::size_t count_expected(const Validation& validation, Verdict verdict, bool misprint) {
  std::size_t count = 0;
  for (const Compared& row : validation.rows) {
    count += std::ranges::count_if(row.expected, [&](const CheckedValue& check) {
      return check.verdict == verdict && check.expected.misprint == misprint;
    });
  }
  return count;
}

std::string solver_in_words(const Validation& validation) {
  const std::string methods = methods_in_words(validation.solution.rows);
  if (!validation.reference) return fmt::format("the solver ({})", methods);
  return fmt::format("the solution of the reference, {} ({}),", title(*validation.reference),
                     methods);
}

Reason joined(const std::vector<std::string>& sentences) {
  if (sentences.empty()) return std::nullopt;
  return fmt::format("{}", fmt::join(sentences, " "));
}

Reason why_disagree(const Validation& validation) {
  std::vector<std::string> sentences;
  if (const std::size_t apart = std::ranges::count_if(validation.rows, sides_disagree)) {
    const std::size_t compared = std::ranges::count_if(
        validation.rows, [](const Compared& row) { return is_tested(row) || sides_disagree(row); });
    sentences.push_back(fmt::format("The simulator and {} disagree on {} of {}.",
                                    solver_in_words(validation), apart, counted(compared, "row")));
  }
  if (const auto wrong = count_expected(validation, Verdict::disagree, false)) {
    sentences.push_back(fmt::format("{} did not hold.", counted(wrong, "expected value")));
  }
  if (const auto right = count_expected(validation, Verdict::disagree, true)) {
    sentences.push_back(fmt::format("{} turned out to hold.", counted(right, "supposed misprint")));
  }
  if (const auto broken =
          std::ranges::count(validation.identities, Verdict::disagree, &Identity::verdict)) {
    sentences.push_back(
        fmt::format("The simulated values fail {}.", counted(broken, "identity check")));
  }
  return joined(sentences);
}

Reason why_no_reference(const Validation& validation) {
  const auto has_reference = [](const Compared& row) {
    return row.verdict != Verdict::no_reference;
  };
  if (std::ranges::any_of(validation.rows, has_reference)) return std::nullopt;
  if (!validation.solution.rows.empty()) return "No row is given by both simulator and solver.";
  return "No exact method solves this system and it has no expected values, so only the "
         "identities were checked.";
}

Reason why_nothing_tested(const Validation& validation, const Compared* coarsest) {
  const auto has_expected = [](const Compared& row) { return !row.expected.empty(); };
  if (coarsest != nullptr || std::ranges::any_of(validation.rows, has_expected))
    return std::nullopt;
  return std::string(nothing_tested);
}

Reason why_cut_short(const Validation& validation) {
  const std::string_view ending = ending_in_words(validation.simulation.ending);
  return ending.empty() ? Reason() : std::string(ending);
}

/// To one digit, such as 3e6.
std::string rounded_up(double count) {
  const double exponent = std::floor(std::log10(count));
  const double digit = std::ceil(count / std::pow(10, exponent));
  return digit < 10 ? fmt::format("{:.0f}e{:.0f}", digit, exponent)
                    : fmt::format("1e{:.0f}", exponent + 1);
}

std::string why_coarse(const Validation& validation, const Compared& row) {
  const std::string name = quantity_in_words(validation.scenario, row.quantity);
  if (!is_tested(row)) {
    const bool solved = row.exact->value.has_value();
    return fmt::format("Nothing disagrees, but {} could not be tested: {}", name,
                       sentence_end(solved ? row.estimate->note : row.exact->note));
  }
  std::string fact = fmt::format(
      "Nothing disagrees, but a {:.0f}% error could have gone unnoticed: {} is known "
      "only to within {}.",
      100 * noticeable_error, name, percent(resolution(row)));
  const double room = noticeable_error - row.exact->error_estimate / std::abs(*row.exact->value);
  if (room <= 0) return fact;
  // Widths fall with the root of the budget. The margin covers the noise in this run's width.
  const double factor = 1.5 * std::pow(half_width(row) / std::abs(*row.exact->value) / room, 2);
  const double arrivals = factor * static_cast<double>(validation.simulation.arrivals);
  if (!std::isfinite(arrivals) || arrivals < 1) return fact;
  return fmt::format("{} Try --arrivals {}.", fact, rounded_up(arrivals));
}

Reason why_expected_open(const Validation& validation) {
  for (const Compared& row : validation.rows) {
    for (const CheckedValue& check : row.expected) {
      if (check.verdict != Verdict::inconclusive) continue;
      return fmt::format("Nothing disagrees, but the expected value of {} is {}.",
                         quantity_in_words(validation.scenario, row.quantity), outcome(check));
    }
  }
  return std::nullopt;
}

std::string why_agree(const Validation& validation, const Compared* coarsest) {
  std::vector<std::string> sentences;
  if (const auto tested = std::ranges::count_if(validation.rows, is_tested)) {
    sentences.push_back(fmt::format("The simulator and {} agree on {}.",
                                    solver_in_words(validation), counted(tested, "row")));
  }
  if (coarsest != nullptr) {
    sentences.push_back(
        fmt::format("The main metrics were tested to within {}.", percent(resolution(*coarsest))));
  }
  if (const auto held = count_expected(validation, Verdict::agree, false)) {
    sentences.push_back(fmt::format("{} held.", counted(held, "expected value")));
  }
  if (const auto refuted = count_expected(validation, Verdict::agree, true)) {
    sentences.push_back(
        fmt::format("{} {} refuted.", counted(refuted, "misprint"), refuted == 1 ? "was" : "were"));
  }
  return joined(sentences).value_or("");
}

std::string with_approximation_named(const Validation& validation, const std::string& reason) {
  const std::vector<Computed>& rows = validation.solution.rows;
  const std::string methods = methods_in_words(rows);
  const bool approximate = std::ranges::any_of(rows, is_approximation, &Computed::method);
  if (!approximate || reason.find(methods) != std::string::npos) return reason;
  return fmt::format("{} The solver's values are from {}.", reason, methods);
}

/// Marks the main rows that are too coarse, and returns the coarsest main row, if any.
const Compared* mark_coarse_rows(Validation& validation) {
  const Compared* coarsest = nullptr;
  for (Compared* row : main_rows(validation)) {
    if (coarsest == nullptr || resolution(*row) > resolution(*coarsest)) coarsest = row;
    if (row->verdict == Verdict::agree && resolution(*row) > noticeable_error) {
      row->verdict = Verdict::inconclusive;
      row->note = fmt::format("tested only to within {}", percent(resolution(*row)));
    }
  }
  return coarsest;
}

}  // namespace

void conclude(Validation& validation) {
  const Compared* coarsest = mark_coarse_rows(validation);
  const bool too_coarse = coarsest != nullptr && resolution(*coarsest) > noticeable_error;
  const std::pair<Verdict, Reason> candidates[] = {
      {Verdict::disagree, why_disagree(validation)},
      {Verdict::inconclusive, why_cut_short(validation)},
      {Verdict::no_reference, why_no_reference(validation)},
      {Verdict::no_reference, why_nothing_tested(validation, coarsest)},
      {Verdict::inconclusive, too_coarse ? why_coarse(validation, *coarsest) : Reason()},
      {Verdict::inconclusive, why_expected_open(validation)},
      {Verdict::agree, why_agree(validation, coarsest)},
  };
  for (const auto& [verdict, reason] : candidates) {
    if (!reason) continue;
    validation.verdict = verdict;
    validation.reason = with_approximation_named(validation, *reason);
    return;
  }
}

}  // namespace switchq::validation

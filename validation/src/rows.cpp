#include "rows.hpp"

#include <cmath>
#include <limits>
#include <map>
#include <tuple>

#include "resolution.hpp"

namespace switchq {
namespace validation {
namespace {

double rounding(double value) {
  return 4 * std::numeric_limits<double>::epsilon() * std::abs(value);
}

/// The distance from the estimate to `target` ÷ the most that its interval and `slack` allow.
double discrepancy(const Compared& row, double target, double slack) {
  const double estimate = *row.estimate->value;
  const Interval range = row.estimate->shape.range;
  const double end = target > estimate ? row.family_interval->high : row.family_interval->low;
  // Where the interval is cut off at a bound such as 0, its other half gives the scale. The short
  // half would make any tiny exact value look like a near miss.
  const bool cut_off =
      (end == range.low || end == range.high) && target >= range.low && target <= range.high;
  const double reach = cut_off ? half_width(row) : std::abs(end - estimate);
  const double gap = std::abs(target - estimate);
  return gap == 0 ? 0 : gap / (reach + slack + rounding(target));
}

void judge(Compared& row, double confidence) {
  const bool estimated = row.estimate && row.estimate->value;
  const bool solved = row.exact && row.exact->value;
  if (estimated) row.family_interval = interval_at(*row.estimate, confidence);
  if (!row.estimate || !row.exact || (!estimated && !solved)) return;

  row.verdict = Verdict::inconclusive;
  if (!estimated || !solved) return;
  row.discrepancy = discrepancy(row, *row.exact->value, row.exact->error_estimate);
  if (row.estimate->reliable) {
    row.verdict = *row.discrepancy <= 1 ? Verdict::agree : Verdict::disagree;
  }
}

Verdict misprint_verdict(const CheckedValue& check) {
  if (check.fits_solver == true) return Verdict::disagree;
  if (check.fits_simulation == true) return Verdict::inconclusive;
  return check.fits_solver || check.fits_simulation ? Verdict::agree : Verdict::inconclusive;
}

Verdict value_verdict(const CheckedValue& check) {
  const auto fits = check.fits_solver ? check.fits_solver : check.fits_simulation;
  if (!fits) return Verdict::inconclusive;
  return *fits ? Verdict::agree : Verdict::disagree;
}

/// Whether a fit means anything: the uncertainty is within the tolerance, or at least small.
bool is_sharp(const Expected& expected, double uncertainty) {
  return uncertainty <= std::max(expected.tolerance, noticeable_error * std::abs(expected.value));
}

int gravity(Verdict verdict) {
  switch (verdict) {
    case Verdict::disagree:
      return 3;
    case Verdict::inconclusive:
      return 2;
    case Verdict::no_reference:
      return 1;
    case Verdict::agree:
      break;
  }
  return 0;
}

}  // namespace

double family_confidence(const std::vector<Estimate>& estimates, double false_alarm) {
  const auto tested = std::ranges::count_if(
      estimates, [](const Estimate& estimate) { return estimate.value && estimate.reliable; });
  return 1 - false_alarm / std::max(1.0, static_cast<double>(tested));
}

void add_expected(Compared& row, const Expected& expected, const Computed* solved) {
  CheckedValue check{.expected = expected};
  double uncertainty = 0;
  if (row.family_interval && row.estimate->reliable) {
    check.fits_simulation = discrepancy(row, expected.value, expected.tolerance) <= 1;
    uncertainty = half_width(row);
  }
  if (solved != nullptr && solved->value) {
    uncertainty = solved->error_estimate;
    check.fits_solver = std::abs(*solved->value - expected.value) <=
                        expected.tolerance + uncertainty + rounding(expected.value);
  }
  check.verdict = expected.misprint ? misprint_verdict(check) : value_verdict(check);

  const bool fits = check.fits_solver.value_or(check.fits_simulation.value_or(false));
  if (fits && !is_sharp(expected, uncertainty)) check.verdict = Verdict::inconclusive;

  row.verdict =
      row.verdict == Verdict::no_reference ? check.verdict : graver(row.verdict, check.verdict);
  row.expected.push_back(check);
}

bool is_tested(const Compared& row) { return row.discrepancy && row.estimate->reliable; }

bool is_worse(const Compared& a, const Compared& b) {
  const auto badness = [](const Compared& row) {
    return std::tuple(row.verdict == Verdict::disagree, is_tested(row), row.discrepancy,
                      row.verdict != Verdict::no_reference);
  };
  return badness(a) > badness(b);
}

Verdict graver(Verdict a, Verdict b) { return gravity(a) >= gravity(b) ? a : b; }

}  // namespace validation

std::string_view to_string(Verdict verdict) {
  switch (verdict) {
    case Verdict::agree:
      return "agree";
    case Verdict::disagree:
      return "disagree";
    case Verdict::inconclusive:
      return "inconclusive";
    case Verdict::no_reference:
      break;
  }
  return "no_reference";
}

std::vector<Compared> compare(const std::vector<Estimate>& estimates,
                              const std::vector<Computed>& exact, double false_alarm) {
  std::map<Quantity, Compared> paired;
  for (const Estimate& estimate : estimates) paired[estimate.quantity].estimate = estimate;
  for (const Computed& computed : exact) paired[computed.quantity].exact = computed;

  const double confidence = validation::family_confidence(estimates, false_alarm);
  std::vector<Compared> rows;
  rows.reserve(paired.size());
  for (auto& [quantity, row] : paired) {
    row.quantity = quantity;
    validation::judge(row, confidence);
    rows.push_back(std::move(row));
  }
  return rows;
}

}  // namespace switchq

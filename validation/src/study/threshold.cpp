#include "study/threshold.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <map>
#include <set>
#include <utility>
#include <vector>

namespace switchq::studies {
namespace {

using Outcome = Trial::Outcome;
using Trials = std::map<double, Trial>;
using Entry = Trials::const_iterator;

/// How many spot checks of each kind are made: evenly spread, at neighbours, and at teeth.
constexpr int usual_spot_checks = 8;

/// Where the line through two trials meets the bound. Loss falls about exponentially, so the line
/// is drawn on a logarithmic scale.
std::optional<double> crossing(Entry left, Entry right) {
  const double first = left->second.ratio.value_or(0);
  const double second = right->second.ratio.value_or(0);
  if (!(first > second && second > 0)) return std::nullopt;
  const double share = std::log(first) / std::log(first / second);
  return left->first + share * (right->first - left->first);
}

double raised(double value, double share) { return value + share * std::abs(value); }

/// Whether the two fail, but for different conditions.
bool fail_differently(const Trial& a, const Trial& b) {
  const auto fails_in_b = [&](std::size_t condition) { return b.failed.contains(condition); };
  return !a.failed.empty() && !b.failed.empty() && std::ranges::none_of(a.failed, fails_in_b);
}

/// A value at which the quantity is null, as the system is unstable.
bool is_null(const Trial& trial) { return trial.outcome == Outcome::fails && !trial.ratio; }

class ThresholdSearch {
 public:
  ThresholdSearch(const Candidates& candidates, const Judge& judge)
      : candidates_(candidates), judge_(judge) {}

  Threshold run() {
    attempt(candidates_.first());
    climb();
    do {
      narrow();
    } while (found_smaller() || looked_for_window() || looked_beside_null());
    look_above();
    return answer();
  }

 private:
  /// False if there was nothing new to learn, or the judge has had enough.
  bool attempt(double value, Purpose purpose = Purpose::decide) {
    if (stopped_ || trials_.contains(value)) return false;
    const std::optional<Trial> trial = judge_(value, purpose);
    stopped_ = !trial;
    if (!trial) return false;
    trials_.emplace(value, *trial);
    affordable_ = std::min(affordable_, static_cast<double>(trial->affordable));
    return true;
  }

  template <class Predicate>
  [[nodiscard]] Entry first_that(Predicate holds) const {
    return std::find_if(trials_.begin(), trials_.end(),
                        [&](const auto& entry) { return holds(entry.second); });
  }

  /// The first that was not shown to fail.
  [[nodiscard]] Entry first_open() const {
    return first_that([](const Trial& trial) { return trial.outcome != Outcome::fails; });
  }

  /// The first that suffices, going by its estimate where it is undecided.
  [[nodiscard]] Entry first_likely() const {
    return first_that([](const Trial& trial) {
      if (trial.outcome != Outcome::unsure) return trial.outcome == Outcome::suffices;
      return trial.ratio && *trial.ratio <= 1;
    });
  }

  [[nodiscard]] Entry first_sufficient() const {
    return first_that([](const Trial& trial) { return trial.outcome == Outcome::suffices; });
  }

  /// Doubles a value or halves a negated one. Ten such strides lie between 0 and the other end.
  [[nodiscard]] double stride_from(double value) const {
    if (value < 0) return value < candidates_.first() / 1024 ? value / 2 : candidates_.last();
    return value > 0 ? 2 * value : candidates_.last() / 1024;
  }

  /// Works upwards, because large systems cost the most to solve and small losses to simulate.
  void climb() {
    while (!stopped_ && first_sufficient() == trials_.end()) {
      const auto top = std::prev(trials_.cend());
      double next = stride_from(top->first);
      if (top != trials_.begin()) {
        const double aim = crossing(std::prev(top), top).value_or(next);
        next = std::min(next, raised(std::max(aim, top->first), 0.1));
      }
      if (!attempt(std::max(candidates_.at_or_above(next), candidates_.after(top->first)))) return;
    }
  }

  /// The width of the run of undecided trials that holds `entry`, or 0.
  [[nodiscard]] double doubt_around(Entry entry) const {
    const auto unsure = [](Entry at) { return at->second.outcome == Outcome::unsure; };
    if (!unsure(entry)) return 0;
    auto low = entry;
    while (low != trials_.begin() && unsure(std::prev(low))) --low;
    while (std::next(entry) != trials_.end() && unsure(std::next(entry))) ++entry;
    return entry->first - low->first;
  }

  /// Tries a value in the gap under `upper`, unless it is already small beside the noise.
  bool split_below(Entry upper) {
    if (upper == trials_.begin() || upper == trials_.end()) return false;
    const auto lower = std::prev(upper);
    const double noise = std::max(doubt_around(lower), doubt_around(upper));
    if (upper->first - lower->first <= std::min(noise / 2, std::abs(upper->first) / 20))
      return false;
    const std::optional<double> middle = candidates_.between(lower->first, upper->first);
    if (!middle) return false;
    // Interpolation is far quicker on a smooth curve, and halving now and then bounds its worst
    // case.
    const bool decided =
        lower->second.outcome == Outcome::fails && upper->second.outcome == Outcome::suffices;
    const std::optional<double> aim = crossing(lower, upper);
    if (!decided || !aim || ++splits_ % 3 == 0) return attempt(*middle);
    return attempt(
        std::min(std::max(candidates_.at_or_above(*aim), candidates_.after(lower->first)),
                 candidates_.before(upper->first)));
  }

  /// Closes in on the best estimate and the two ends of its range in turn. They coincide where
  /// nothing is in doubt.
  void narrow() {
    for (bool more = true; more;) {
      more = split_below(first_likely());
      more = split_below(first_open()) || more;
      more = split_below(first_sufficient()) || more;
    }
  }

  [[nodiscard]] std::set<double> every_candidate(double low, double high) const {
    std::set<double> values{low};
    while (low < high && values.insert(candidates_.after(low)).second) low = *values.rbegin();
    return values;
  }

  /// An even spread from `from` to `to`, the nearest neighbours, and the nearest teeth.
  [[nodiscard]] std::set<double> spot_checks(double from, double to) const {
    const double direction = to > from ? 1 : -1;
    std::set<double> values;
    for (int i = 1; i <= usual_spot_checks; ++i) {
      const double value = candidates_.at_or_above(from + (to - from) * i / usual_spot_checks);
      const double reach = std::abs(to - from) / (4 * usual_spot_checks);
      if (trials_.lower_bound(value - reach) == trials_.upper_bound(value + reach)) {
        values.insert(value);
      }
    }
    // Neighbours on a lattice finer than the noise would only be undecided too.
    const bool sharp = first_open() == first_sufficient();
    if (const auto& step = candidates_.step(); step && sharp) {
      for (int i = 1; i <= usual_spot_checks && i <= affordable_ / 16; ++i) {
        values.insert(candidates_.at_or_above(from + direction * i * *step));
      }
    }
    // Volumes on a lattice make the sharpest teeth, and the largest volumes the deepest.
    auto teeth =
        static_cast<int>(to < from && candidates_.step() ? affordable_ / 4 : usual_spot_checks);
    for (const double tooth : candidates_.teeth()) {
      const double nearest = std::floor(from / tooth) + (to > from ? 1 : 0);
      for (int i = 0; i < teeth; ++i) {
        // Loss is least just before one more large customer fits, and greatest just after.
        const double edge = (nearest + direction * i) * tooth;
        if ((edge - to) * direction > 0) break;
        const double candidate = candidates_.at_or_above(edge);
        values.insert(to > from ? candidate : candidates_.before(candidate));
      }
      teeth /= 2;
    }
    std::erase_if(values, [&](double value) { return (value - from) * (value - to) > 0; });
    return values;
  }

  /// Looks under the answer so far for values that bisection passed over.
  bool found_smaller() {
    if (stopped_) return false;
    const auto open = first_open();
    const double low = candidates_.first();
    const double high = open == trials_.end() ? candidates_.last() : open->first;
    const bool exhaust = candidates_.count(low, high) <= affordable_;
    for (const double value : exhaust ? every_candidate(low, high) : spot_checks(high, low)) {
      if (attempt(value) && trials_.at(value).outcome != Outcome::fails) return true;
    }
    return false;
  }

  /// Halves a gap under the answer so far whose ends fail different conditions: between a value
  /// too small for one and a value too large for another, all may hold.
  bool looked_for_window() {
    for (auto low = trials_.cbegin(); low != first_open(); ++low) {
      const auto high = std::next(low);
      if (high == trials_.end() || !fail_differently(low->second, high->second)) continue;
      const std::optional<double> middle = candidates_.between(low->first, high->first);
      if (middle && attempt(*middle)) return true;
    }
    return false;
  }

  /// While nothing suffices, halves a gap between a finite value and a null one: a quantity such as
  /// the idle share is least just short of instability.
  bool looked_beside_null() {
    if (first_sufficient() != trials_.end()) return false;
    return split_before_null(trials_.cbegin(), trials_.cend()) ||
           split_before_null(trials_.crbegin(), trials_.crend());
  }

  /// Leaves a gap alone if the quantity rises towards it, as runs near instability are dear.
  template <class Iterator>
  bool split_before_null(Iterator begin, Iterator end) {
    for (auto finite = begin; finite != end && std::next(finite) != end; ++finite) {
      const auto next = std::next(finite);
      const std::optional<double>& ratio = finite->second.ratio;
      if (!ratio || !is_null(next->second)) continue;
      const auto before = finite == begin ? std::nullopt : std::prev(finite)->second.ratio;
      if (before && *before <= *ratio) continue;
      const auto [low, high] = std::minmax(finite->first, next->first);
      const std::optional<double> middle = candidates_.between(low, high);
      if (middle && attempt(*middle)) return true;
    }
    return false;
  }

  /// Looks above the answer for values that fail again: through the next tooth, then more thinly.
  void look_above() {
    const auto sufficient = first_sufficient();
    if (sufficient == trials_.end()) return;
    const double from = sufficient->first;
    const double tooth = candidates_.teeth().empty() ? 0 : candidates_.teeth().front();
    const double past_tooth = candidates_.at_or_above(from + tooth);
    if (candidates_.count(from, past_tooth) <= std::min(affordable_ / 4, 50.0)) {
      for (const double value : every_candidate(from, past_tooth))
        attempt(value, Purpose::look_for_failure);
    }
    const double to = candidates_.at_or_above(std::max(raised(from, 0.25), from + 2 * tooth));
    if (to <= from) return;
    for (const double value : spot_checks(from, to)) attempt(value, Purpose::look_for_failure);
  }

  [[nodiscard]] double best_guess(Entry likely) const {
    if (likely == trials_.begin()) return likely->first;
    const auto lower = std::prev(likely);
    const double guess = crossing(lower, likely).value_or(likely->first);
    return std::min(std::max(candidates_.at_or_above(guess), candidates_.after(lower->first)),
                    likely->first);
  }

  [[nodiscard]] double lower_limit(Entry open) const {
    if (open == trials_.begin()) return open->first;
    const double failed = std::prev(open)->first;
    return candidates_.step() ? candidates_.after(failed) : failed;
  }

  [[nodiscard]] Threshold answer() const {
    Threshold threshold{.finished = !stopped_};
    Found& found = threshold.found;
    if (trials_.empty()) {
      found.low = candidates_.first();
      return threshold;
    }
    const auto open = first_open();
    const auto sufficient = first_sufficient();
    if (open != trials_.end() || stopped_) found.low = lower_limit(open);
    if (first_likely() != trials_.end()) found.value = best_guess(first_likely());
    if (sufficient != trials_.end()) found.high = found.sufficient = sufficient->first;
    for (auto entry = sufficient; entry != trials_.end(); ++entry) {
      if (entry->second.outcome == Outcome::fails) found.fails_again.push_back(entry->first);
    }
    const auto failed = static_cast<double>(std::distance(trials_.begin(), open));
    threshold.exhaustive =
        failed == 0 || failed >= candidates_.count(candidates_.first(), std::prev(open)->first);
    return threshold;
  }

  const Candidates& candidates_;
  const Judge& judge_;
  Trials trials_;
  double affordable_ = std::numeric_limits<double>::infinity();
  int splits_ = 0;
  bool stopped_ = false;
};

}  // namespace

Threshold find_smallest(const Candidates& candidates, const Judge& judge) {
  return ThresholdSearch(candidates, judge).run();
}

Threshold find_largest(const Candidates& candidates, const Judge& judge) {
  // Unlike -value, this never gives "-0".
  const auto negated = [](double value) { return 0 - value; };
  Threshold threshold = find_smallest(candidates.negated(), [&](double value, Purpose purpose) {
    return judge(negated(value), purpose);
  });
  Found& found = threshold.found;
  for (std::optional<double>* part : {&found.value, &found.low, &found.high, &found.sufficient}) {
    if (*part) *part = negated(**part);
  }
  std::swap(found.low, found.high);
  std::ranges::transform(found.fails_again, found.fails_again.begin(), negated);
  std::ranges::reverse(found.fails_again);
  return threshold;
}

}  // namespace switchq::studies

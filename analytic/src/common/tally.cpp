#include "common/tally.hpp"

#include <algorithm>
#include <numeric>

#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "distributions/properties.hpp"
#include "internal/metrics.hpp"

namespace switchq::analytic {
namespace {

/// Pairs of values to add up. Empirical: it takes about a second.
constexpr double convolution_work = 1e7;

std::vector<std::size_t> as_counts(const std::vector<double>& numbers) {
  std::vector<std::size_t> counts(numbers.size());
  std::ranges::transform(numbers, counts.begin(),
                         [](double number) { return static_cast<std::size_t>(number); });
  return counts;
}

/// The law of the volume held, given the numbers present. A volume that counts against no limit and
/// has no bearing on the service is independent of them, so such volumes add up by convolution.
class VolumeGivenCounts {
 public:
  /// Sums above `largest` are dropped.
  VolumeGivenCounts(const Scenario& scenario, double largest) : largest_(largest) {
    for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
      const CustomerClass& customers = scenario.classes[k];
      const bool is_known = counts_volume(scenario, k) || class_room(scenario, k) == 0;
      const Law one = is_known ? Law{{0, 1}} : atoms_of(customers.volume);
      const bool bears_on_service = customers.pairs || service_follows_volume(customers);
      has_failed_ = has_failed_ || one.empty() || (one.size() > 1 && bears_on_service);
      sums_of_.push_back({{{0, 1}}, one});
    }
  }

  [[nodiscard]] bool has_failed() const { return has_failed_; }

  std::vector<Atom> law(const std::vector<std::size_t>& counts, double held) {
    Law total = {{held, 1}};
    for (std::size_t k = 0; k < counts.size(); ++k) {
      std::vector<Law>& sums = sums_of_[k];
      if (sums[1].size() == 1) {
        for (Atom& atom : total) atom.value += static_cast<double>(counts[k]) * sums[1][0].value;
        continue;
      }
      while (sums.size() <= counts[k]) sums.push_back(convolved(sums.back(), sums[1]));
      total = convolved(total, sums[counts[k]]);
    }
    return total;
  }

 private:
  using Law = std::vector<Atom>;

  Law convolved(const Law& first, const Law& second) {
    work_ += static_cast<double>(first.size() * second.size());
    has_failed_ = has_failed_ || work_ > convolution_work;
    if (has_failed_) return {};
    Law pairs;
    for (const Atom& a : first) {
      for (const Atom& b : second) {
        if (a.value + b.value > largest_) break;
        pairs.push_back({a.value + b.value, a.probability * b.probability});
      }
    }
    std::ranges::sort(pairs, {}, &Atom::value);
    Law merged;
    for (const Atom& pair : pairs) {
      // Sums that differ only by rounding are one value.
      if (merged.empty() || pair.value > merged.back().value * (1 + volume_slack / 100)) {
        merged.push_back({pair.value, 0});
      }
      merged.back().probability += pair.probability;
    }
    return merged;
  }

  double largest_;
  /// For each class, the laws of the sum of 0, 1, 2, ... volumes.
  std::vector<std::vector<Law>> sums_of_;
  double work_ = 0;
  bool has_failed_ = false;
};

}  // namespace

StateTally::StateTally(const Scenario& scenario, const SolveOptions& options)
    : scenario_(scenario),
      sums_(scenario),
      wants_volume_law_(is_wanted(scenario, options, Metric::volume_cdf) ||
                        is_wanted(scenario, options, Metric::number_volume_cdf)) {
  for (const auto& numbers : points_of(scenario.measure.joint_numbers)) {
    joint_pmf_[as_counts(numbers)] = {};
  }
}

void StateTally::add(const std::vector<std::size_t>& counts, double held_volume, Wide weight) {
  for (std::size_t k = 0; k < counts.size(); ++k) {
    ClassSums& of_class = sums_.classes[k];
    of_class.number += weight * static_cast<double>(counts[k]);
    if (counts[k] < of_class.number_pmf.size()) of_class.number_pmf[counts[k]] += weight;
  }
  sums_.volume += weight * held_volume;
  if (const auto point = joint_pmf_.find(counts); point != joint_pmf_.end()) {
    point->second += weight;
  }
  for (std::size_t i = 0; i < sums_.joint_pgf.size(); ++i) {
    const std::vector<double>& z = points_of(scenario_.measure.pgf_points)[i];
    Wide term = weight;
    for (std::size_t k = 0; k < z.size(); ++k) term *= power(z[k], counts[k]);
    sums_.joint_pgf[i] += term;
  }
  if (wants_volume_law_) by_counts_and_volume_[{counts, held_volume}] += weight;
}

StationarySums StateTally::finish() {
  for (std::size_t i = 0; i < sums_.joint_pmf.size(); ++i) {
    sums_.joint_pmf[i] = joint_pmf_[as_counts(points_of(scenario_.measure.joint_numbers)[i])];
  }
  if (wants_volume_law_) add_volume_law();
  return std::move(sums_);
}

void StateTally::add_volume_law() {
  const std::vector<double> points = scenarios::volume_points(scenario_);
  if (points.empty()) return;
  VolumeGivenCounts volume(scenario_, with_slack(std::ranges::max(points)));
  std::vector<Wide> cdf(points.size());
  std::vector<std::vector<Wide>> by_number(scenario_.measure.numbers_up_to + 1, cdf);
  for (const auto& [state, weight] : by_counts_and_volume_) {
    const std::vector<Atom> law = volume.law(state.first, state.second);
    if (volume.has_failed()) return;
    const std::size_t number = std::reduce(state.first.begin(), state.first.end());
    for (std::size_t i = 0; i < points.size(); ++i) {
      double chance = 0;
      for (const Atom& atom : law)
        chance += atom.value <= with_slack(points[i]) ? atom.probability : 0;
      cdf[i] += weight * chance;
      if (number < by_number.size()) by_number[number][i] += weight * chance;
    }
  }
  sums_.volume_cdf = std::move(cdf);
  sums_.number_volume_cdf = std::move(by_number);
}

}  // namespace switchq::analytic

#include "markov/iteration.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

#include "common/assumptions.hpp"
#include "markov/ordering.hpp"
#include "markov/rate_matrix.hpp"

namespace switchq::analytic::markov {
namespace {

// These constants are empirical, from the chains of tools/bench/markov_bench.cpp and the tests.

/// In transitions × sweeps: some seconds.
constexpr double iteration_work = 3e9;
/// With more groups, or more multiplications to solve them, balancing costs more than it saves.
constexpr std::size_t group_limit = 2000;
constexpr double balancing_work_per_transition = 20;
constexpr int fewest_sweeps_per_round = 2;
constexpr int most_sweeps_per_round = 1024;
/// A round has stalled if its sweeps changed this many times more than the whole round did.
constexpr double stalled_ratio = 1e3;
/// A few hundred roundings: no smaller change can be told from noise.
constexpr double settled_change = 1e-13;
/// A result with a larger relative error is not given.
constexpr double worst_error = 1e-7;
/// Times are kept above this share of the largest, so that no group's flows vanish.
constexpr double smallest_share = 1e-200;

/// States grouped by their counts and arrival phase, with the `merged` highest classes as one.
class Groups {
 public:
  Groups(const Chain& chain, std::size_t merged) : chain_(chain) {
    coarse_.classes = chain.classes - merged + 1;
    std::map<std::vector<std::uint32_t>, int> numbers;
    std::vector<std::uint32_t> key;
    for (std::size_t state = 0; state < chain.size(); ++state) {
      const std::uint32_t* counts = &chain.counts[state * chain.classes];
      key.assign(counts + merged - 1, counts + chain.classes);
      key[0] = std::accumulate(counts, counts + merged, std::uint32_t{0});
      key.push_back(chain.arrival_phases[state]);
      const auto [entry, is_new] = numbers.try_emplace(key, static_cast<int>(numbers.size()));
      if (is_new) coarse_.counts.insert(coarse_.counts.end(), key.begin(), key.end() - 1);
      group_of_.push_back(entry->second);
      if (numbers.size() > group_limit && merged < chain.classes) return;
    }
    coarse_.exit_rates.resize(numbers.size());
    link_groups();
    plan_ = find_plan(
        coarse_,
        balancing_work_per_transition * static_cast<double>(chain.rates.size() + chain.size()), {});
  }

  [[nodiscard]] bool are_few() const { return plan_.has_value(); }

  /// Scales each group so that the flows between groups balance.
  void balance(std::vector<double>& times, const std::vector<double>& source, double discount) {
    if (!plan_) return;
    std::ranges::fill(coarse_.rates, 0);
    std::ranges::fill(coarse_.exit_rates, 0);
    std::vector<double> coarse_source(coarse_.size());
    for (std::size_t state = 0; state < times.size(); ++state) {
      coarse_source[group_of_[state]] += source[state];
      coarse_.exit_rates[group_of_[state]] += times[state] * (chain_.exit_rates[state] + discount);
      for (int i = chain_.row_starts[state]; i < chain_.row_starts[state + 1]; ++i) {
        if (link_of_[i] >= 0) coarse_.rates[link_of_[i]] += times[state] * chain_.rates[i];
      }
    }
    const auto factors = Elimination<double>(coarse_, *plan_, 0, {}).occupation(coarse_source);
    for (std::size_t state = 0; state < times.size(); ++state) {
      times[state] *= factors[group_of_[state]];
    }
  }

 private:
  void link_groups() {
    std::vector<std::map<int, int>> links(coarse_.size());
    const auto for_each_crossing = [&](const auto& visit) {
      for (std::size_t state = 0; state < chain_.size(); ++state) {
        for (int i = chain_.row_starts[state]; i < chain_.row_starts[state + 1]; ++i) {
          const int target = group_of_[chain_.targets[i]];
          if (target != group_of_[state]) visit(i, links[group_of_[state]][target]);
        }
      }
    };
    for_each_crossing([](int, int) {});
    for (std::map<int, int>& row : links) {
      for (auto& [target, link] : row) {
        link = static_cast<int>(coarse_.targets.size());
        coarse_.targets.push_back(target);
      }
      coarse_.row_starts.push_back(static_cast<int>(coarse_.targets.size()));
    }
    coarse_.rates.resize(coarse_.targets.size());
    link_of_.assign(chain_.rates.size(), -1);
    for_each_crossing([&](int transition, int link) { link_of_[transition] = link; });
  }

  const Chain& chain_;
  std::vector<int> group_of_;
  /// For each transition, the coarse one that it adds to; -1 within a group.
  std::vector<int> link_of_;
  Chain coarse_;
  std::optional<Plan> plan_;
};

Groups finest_groups(const Chain& chain) {
  for (std::size_t merged = 1;; ++merged) {
    Groups groups(chain, merged);
    if (groups.are_few() || merged == chain.classes) return groups;
  }
}

class Sweeper {
 public:
  Sweeper(const Chain& chain, double discount) : rates_(rate_matrix(chain)) {
    for (std::size_t state = 0; state < chain.size(); ++state) {
      const auto* first = chain.rates.data() + chain.row_starts[state];
      const auto* end = chain.rates.data() + chain.row_starts[state + 1];
      stays_.push_back(1 / std::accumulate(first, end, chain.exit_rates[state] + discount));
    }
  }

  [[nodiscard]] const std::vector<double>& mean_stays() const { return stays_; }

  /// Up the queue lengths with the arrivals, and down again with the departures.
  void sweep(std::vector<double>& times, const std::vector<double>& source) const {
    const double least = smallest_share * *std::ranges::max_element(times);
    const Eigen::Map<const Eigen::VectorXd> current(times.data(), rates_.rows());
    const auto relax = [&](Eigen::Index state) {
      const double inflow = source[state] + rates_.col(state).dot(current);
      times[state] = std::max(inflow * stays_[state], least);
    };
    for (Eigen::Index state = 0; state < rates_.cols(); ++state) relax(state);
    for (Eigen::Index state = rates_.cols(); state-- > 0;) relax(state);
  }

 private:
  Eigen::SparseMatrix<double> rates_;
  std::vector<double> stays_;
};

/// The largest relative change, among the times that are well above the floor.
double largest_change(const std::vector<double>& before, const std::vector<double>& after) {
  const double least = std::sqrt(smallest_share) * *std::ranges::max_element(after);
  double change = 0;
  for (std::size_t i = 0; i < after.size(); ++i) {
    if (!std::isfinite(after[i])) return std::numeric_limits<double>::infinity();
    change = std::max(change, std::abs(after[i] - before[i]) / (after[i] + least));
  }
  return change;
}

/// The changes are taken to go on shrinking at the pace of the second half of the run. Their
/// geometric series, times ten for safety, is the error that remains.
double remaining_error(const std::vector<double>& changes) {
  const std::size_t half = (changes.size() + 1) / 2;
  const double pace =
      std::pow(changes.back() / changes[changes.size() - 1 - half], 1 / static_cast<double>(half));
  return pace < 1 ? 10 * std::max(changes.back(), settled_change) / (1 - pace) : 1;
}

}  // namespace

std::optional<Iterated> iterate_occupation(const Chain& chain, const std::vector<double>& source,
                                           double discount, const SolveOptions& options) {
  Groups groups = finest_groups(chain);
  const Sweeper sweeper(chain, discount);
  std::vector<double> times = sweeper.mean_stays();
  std::vector<double> changes = {1};
  int sweeps = fewest_sweeps_per_round;
  // What the sweeps alone changed in the last round. It is small only at the solution.
  double correction = 1;
  double sweeps_left = iteration_work / static_cast<double>(chain.rates.size() + chain.size());
  for (; changes.back() > settled_change && sweeps_left > 0; sweeps_left -= sweeps) {
    const std::vector<double> before = times;
    groups.balance(times, source, discount);
    const std::vector<double> balanced = times;
    for (int i = 0; i < sweeps; ++i) sweeper.sweep(times, source);
    changes.push_back(largest_change(before, times));
    correction = largest_change(balanced, times);
    if (is_interrupted(options) || std::isinf(changes.back())) return std::nullopt;
    // Sweeps and balancing can undo each other, and so stand still far from the solution. More
    // sweeps between the balancings break that up.
    if (correction > stalled_ratio * std::max(changes.back(), settled_change)) {
      sweeps = std::min(2 * sweeps, most_sweeps_per_round);
      changes = {1};
    }
  }
  const double error = changes.size() > 1 ? std::max(remaining_error(changes), 10 * correction) : 1;
  if (error > worst_error) return std::nullopt;
  return Iterated{std::move(times), error};
}

}  // namespace switchq::analytic::markov

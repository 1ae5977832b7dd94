#include "product_form/sums.hpp"

#include <algorithm>
#include <map>

#include "common/room.hpp"
#include "product_form/waits.hpp"

namespace switchq::analytic::product_form {
namespace {

/// Charged for each stored term, so that the budget bounds memory too.
constexpr double storage_cost = 200;

/// The volume held by some classes, by their total number; one entry if the total does not matter.
using Table = std::vector<Measure>;

/// One class, or several that act as one. Customer number j multiplies the weight by `work` ×
/// `steps[j − 1]`.
struct Group {
  Measure work;
  std::vector<double> steps;
};

void operator+=(Fit& sum, const Fit& more) {
  sum = {sum.weight + more.weight, sum.held + more.held, sum.admitted + more.admitted,
         sum.refused + more.refused, sum.refused_volume + more.refused_volume};
}

class Summation {
 public:
  Summation(const Scenario& scenario, VolumeSpace& space, std::size_t horizon,
            const SolveOptions& options, Budget& budget)
      : scenario_(scenario),
        space_(space),
        budget_(budget),
        horizon_(horizon),
        is_cut_(static_cast<double>(horizon) < system_room(scenario)),
        sums_(scenario, options),
        counts_total_(scenario.capacity || !has_servers_for_all(scenario) ||
                      sums_.wants_total_numbers),
        has_queue_(customers_wait(scenario)),
        lists_admissions_(needs_admissions(scenario, options)) {
    for (const CustomerClass& customers : scenario.classes)
      mean_volumes_.push_back(mean(customers.volume));
    for (std::size_t total = 1; total <= horizon; ++total) {
      crowding_.push_back(crowding_.back() *
                          (static_cast<double>(total) / servers_at_work(scenario, total)));
    }
  }

  Sums run(const SolveOptions& options) {
    for (std::size_t k = 0; k < sums_.classes.size(); ++k) add_class(k);
    if (is_wanted(options, Metric::joint_pmf)) add_joint_pmf();
    if (is_wanted(options, Metric::joint_pgf)) add_joint_pgf();
    const auto length = static_cast<double>(horizon_ + sums_.classes.size());
    sums_.idle = 1;
    if (sums_.wants_total_numbers) add_total_numbers();
    sums_.relative_error = space_.rounding + 32 * length * std::numeric_limits<double>::epsilon();
    // The weights fall off beyond the horizon at least as fast as they have up to it.
    sums_.neglected = ratio(at_horizon_, sums_.total()) * length * length;
    return std::move(sums_);
  }

 private:
  [[nodiscard]] Group group_of(std::size_t k, double z = 1) const {
    const CustomerClass& customers = scenario_.classes[k];
    Group group{space_.work[k]};
    const double room = std::min(class_room(scenario_, k), static_cast<double>(horizon_));
    for (std::size_t n = 1; static_cast<double>(n) <= room; ++n) {
      group.steps.push_back(z * arrival_rate_with(customers, n - 1) /
                            (static_cast<double>(n) * speed_with(customers, n)));
    }
    return group;
  }

  void add_customer(Measure& held, const Group& group, std::size_t present) {
    held = convolve(held, group.work, space_.ceiling, budget_);
    scale(held, group.steps[present]);
  }

  Table with_group(const Table& table, const Group& group, std::size_t fewest = 0) {
    Table result(counts_total_ ? std::min(horizon_ + 1, table.size() + group.steps.size()) : 1);
    for (std::size_t before = 0; before < table.size(); ++before) {
      Measure held = table[before];
      for (std::size_t n = 0;; ++n) {
        if (n >= fewest) add(result[counts_total_ ? before + n : 0], held, 1, budget_);
        if (before == 0 && counts_total_)
          budget_.spend(storage_cost * static_cast<double>(held.size()));
        if (n == group.steps.size() || before + n == horizon_ || held.size() == 0) break;
        add_customer(held, group, n);
      }
    }
    return result;
  }

  /// Of the classes with a positive `z`, each customer counting z times. Those with constant rates
  /// and no limit of their own are one Poisson flow, which saves a factor of the horizon.
  Table table_of(const std::vector<double>& z) {
    Group flow;
    std::vector<Group> groups;
    for (std::size_t k = 0; k < z.size(); ++k) {
      const CustomerClass& customers = scenario_.classes[k];
      if (z[k] == 0) continue;
      if (counts_total_ && !customers.capacity && has_constant_arrival_rate(customers) &&
          is_constant(customers.service_speed)) {
        const double rate = z[k] * poisson_rate(customers) / customers.service_speed[0];
        add(flow.work, space_.work[k], rate, budget_);
      } else {
        groups.push_back(group_of(k, z[k]));
      }
    }
    for (std::size_t n = 1; n <= horizon_ && flow.work.size() > 0; ++n) {
      flow.steps.push_back(1 / static_cast<double>(n));
    }
    Table table = with_group({nothing_held()}, flow);
    for (const Group& group : groups) table = with_group(table, group);
    return table;
  }

  /// The states in which `present` customers of class k hold `own`, with a total from `first` to
  /// before `end`. `per_customer` weights each by the share of the servers that one customer gets.
  Fit fit(const Table& others, const Measure& own, std::size_t k, std::size_t present,
          std::size_t first, std::size_t end, bool per_customer = false) {
    Measure rest;
    for (std::size_t total = first; total < std::min(end, present + others.size()); ++total) {
      add(rest, others[total - present], crowding_[total] * (per_customer ? share(total) : 1),
          budget_);
    }
    return space_.fit(convolve(rest, own, space_.ceiling, budget_), k, budget_);
  }

  void add_class(std::size_t k) {
    std::vector<double> z(sums_.classes.size(), 1);
    z[k] = 0;
    Table others = table_of(z);
    const Group group = group_of(k);
    sums_.busy_starts += space_.fit(nothing_held(), k, budget_).admitted *
                         (group.steps.empty() ? 0 : arrival_rate_with(scenario_.classes[k], 0));
    const bool enters = class_room(scenario_, k) > 0;
    Measure own = nothing_held();
    for (std::size_t n = 0;; ++n) {
      add_count(others, own, k, n, enters);
      if (n == group.steps.size() || own.size() == 0) break;
      add_customer(own, group, n);
    }
    ClassSums& sums = sums_.classes[k];
    sums.served = sums.admitted;
    set_offered_volume(sums, mean_volumes_[k]);
    if (k == 0) sums_.busy += busy_without_first(std::move(others));
  }

  /// Summed apart from the idle state, since 1 + x − 1 loses the digits of a light load.
  Wide busy_without_first(Table others) {
    others[0] = {};
    if (counts_total_) return weight_of(others);
    // States are not told apart by their total here, so go by the highest class present.
    Wide busy;
    Table lower = {nothing_held()};
    for (std::size_t k = sums_.classes.size(); k-- > 1;) {
      const Table present = with_group(lower, group_of(k), 1);
      busy += weight_of(present);
      add(lower[0], present[0], 1, budget_);
    }
    return busy;
  }

  /// Adds the states with n customers of class k.
  void add_count(const Table& others, const Measure& own, std::size_t k, std::size_t n,
                 bool enters) {
    Fit all = fit(others, own, k, n, n, horizon_);
    Fit top = fit(others, own, k, n, horizon_, horizon_ + 1);
    if (is_cut_) at_horizon_ += top.weight;
    if (scenario_.capacity == static_cast<std::int64_t>(horizon_)) top = refusing(top, k);
    all += top;
    const CustomerClass& customers = scenario_.classes[k];
    if (customers.capacity == static_cast<std::int64_t>(n) || !enters) all = refusing(all, k);

    ClassSums& sums = sums_.classes[k];
    const auto count = static_cast<double>(n);
    if (n < sums.number_pmf.size()) sums.number_pmf[n] = all.weight;
    sums.number += all.weight * count;
    const double rate = arrival_rate_with(customers, n);
    sums.admitted += all.admitted * rate;
    sums.refused += all.refused * rate;
    sums.lost_volume += all.refused_volume * rate;
    if (lists_admissions_ && enters) sums_.admitted_by_number.push_back(all.admitted * rate);
    // Only a class that is alone can have a queue.
    if (has_queue_ && count >= static_cast<double>(scenario_.servers)) {
      sums.delayed += all.admitted * rate;
      sums.waiting += all.weight * (count - static_cast<double>(scenario_.servers));
    }
    if (k == 0) sums_.volume += all.held;
    if (n == 0) return;

    const bool varies = others.size() > 1 && scenario_.discipline == Discipline::processor_sharing;
    const Wide serving =
        varies ? fit(others, own, k, n, n, horizon_ + 1, true).weight : all.weight * share(n);
    sums.serving += serving * count;
    if (k == 0) sums_.busy += all.weight;
  }

  [[nodiscard]] double share(std::size_t total) const {
    return servers_at_work(scenario_, total) /
           (static_cast<double>(total) * static_cast<double>(scenario_.servers));
  }

  /// The same states, if a count leaves no place for class k.
  [[nodiscard]] Fit refusing(const Fit& fit, std::size_t k) const {
    const double volume = std::isfinite(mean_volumes_[k]) ? mean_volumes_[k] : 0;
    return {fit.weight, fit.held, 0, fit.weight, fit.weight * volume};
  }

  void add_total_numbers() {
    const Table table = table_of(std::vector<double>(sums_.classes.size(), 1));
    std::vector<Wide> weights(sums_.classes[0].number_pmf.size());
    for (std::size_t total = 0; total < std::min(weights.size(), table.size()); ++total) {
      weights[total] = fit(table, nothing_held(), 0, 0, total, total + 1).weight;
    }
    sums_.set_total_numbers(weights);
  }

  /// The volumes of n customers of class k, weighted.
  const Measure& alone(std::size_t k, std::size_t n) {
    auto [entry, is_new] = alone_.try_emplace(k);
    auto& [group, by_count] = entry->second;
    if (is_new) entry->second = {group_of(k), {nothing_held()}};
    while (by_count.size() <= std::min(n, group.steps.size() + 1)) {
      const std::size_t present = by_count.size() - 1;
      by_count.push_back(present < group.steps.size() ? by_count.back() : Measure{});
      if (present < group.steps.size()) add_customer(by_count.back(), group, present);
      budget_.spend(storage_cost * static_cast<double>(by_count.back().size()));
    }
    return by_count[std::min(n, by_count.size() - 1)];
  }

  void add_joint_pmf() {
    for (std::size_t i = 0; i < sums_.joint_pmf.size(); ++i) {
      const std::vector<double>& counts = points_of(scenario_.measure.joint_numbers)[i];
      Measure held = nothing_held();
      std::size_t total = 0;
      for (std::size_t k = 0; k < counts.size(); ++k) {
        const auto n = static_cast<std::size_t>(counts[k]);
        total += n;
        held = convolve(held, alone(k, n), space_.ceiling, budget_);
      }
      if (counts_total_ && total > horizon_) continue;
      sums_.joint_pmf[i] =
          space_.fit(held, 0, budget_).weight * (counts_total_ ? crowding_[total] : 1);
    }
  }

  void add_joint_pgf() {
    for (std::size_t i = 0; i < sums_.joint_pgf.size(); ++i) {
      sums_.joint_pgf[i] = weight_of(table_of(points_of(scenario_.measure.pgf_points)[i]));
    }
  }

  Wide weight_of(const Table& table) {
    return fit(table, nothing_held(), 0, 0, 0, horizon_ + 1).weight;
  }

  const Scenario& scenario_;
  VolumeSpace& space_;
  Budget& budget_;
  std::size_t horizon_;
  bool is_cut_;
  Sums sums_;
  /// Whether states are told apart by the total number present, beyond the classes' own numbers.
  bool counts_total_;
  bool has_queue_;
  bool lists_admissions_;
  std::vector<double> mean_volumes_;
  std::vector<Wide> crowding_ = {1};
  Wide at_horizon_;
  std::map<std::size_t, std::pair<Group, Table>> alone_;
};

}  // namespace

Sums sum_states(const Scenario& scenario, VolumeSpace& space, std::size_t horizon,
                const SolveOptions& options, Budget& budget) {
  return Summation(scenario, space, horizon, options, budget).run(options);
}

}  // namespace switchq::analytic::product_form

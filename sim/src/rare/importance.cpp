#include "rare/importance.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "arrivals/rates.hpp"
#include "distributions/law.hpp"
#include "engine/model.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

// These constants are empirical, on the systems of `calibrate rare` and of the tests. They affect
// the precision that a budget buys, and cannot bias an estimate.

/// With more classes than this, functions for single classes would spread the effort too thin.
constexpr std::size_t most_classes_followed_singly = 4;

/// From this many servers on, it matters how long those in service will stay.
constexpr std::int64_t many_servers = 4;
/// A greater squared coefficient of variation comes from a far tail, which ages follow better.
constexpr double most_variation = 2;

/// On the way to an overflow, higher classes drain about this many times more slowly than usual.
constexpr double forecast_stretch = 2;
/// Keeps the forecast finite where the classes overload the servers.
constexpr double highest_forecast_load = 0.9;

class ImportanceChooser {
 public:
  ImportanceChooser(const Scenario& scenario, const std::vector<std::size_t>& wanted)
      : scenario_(scenario), wanted_(wanted) {
    std::size_t& relevant = importance_.relevant_classes = wanted.back() + 1;
    while (!is_self_contained(scenario, relevant)) ++relevant;
    for (std::size_t k = 0; k < relevant; ++k) {
      if (can_enter(scenario, k)) classes_.push_back(k);
    }
    importance_.limits.resize(scenario.classes.size());
  }

  Importance choose() && {
    for (const std::size_t k : wanted_) add_limits_of(k);
    add(work());
    add_work_left();
    if (has_volume_limit_) add(count_and_volume());
    if (scenario_.servers >= many_servers) add(count_weighted_by_age());
    if (classes_.size() > most_classes_followed_singly) {
      add_age_of(classes_);
    } else {
      for (const std::size_t k : classes_) {
        add(count_of({k}));
        add_age_of({k});
      }
    }
    return std::move(importance_);
  }

 private:
  using Classes = std::vector<std::size_t>;

  [[nodiscard]] ImportanceFunction blank() const {
    const std::vector<double> zeros(scenario_.classes.size());
    return {zeros, zeros, zeros};
  }

  [[nodiscard]] double typical_volume(std::size_t k) const {
    const CustomerClass& of = scenario_.classes[k];
    return std::min({typical(of.volume), scenario_.volume_limit.value_or(never),
                     of.volume_limit.value_or(never), of.volume_threshold.value_or(never)});
  }

  /// What a typical customer of the class adds to the reading.
  [[nodiscard]] double step(const ImportanceFunction& function, std::size_t k) const {
    return function.per_customer[k] + function.per_volume[k] * typical_volume(k);
  }

  [[nodiscard]] ImportanceFunction count_of(const Classes& classes) const {
    ImportanceFunction function = blank();
    for (const std::size_t k : classes) function.per_customer[k] = 1;
    return function;
  }

  [[nodiscard]] ImportanceFunction volume_held_by(const Classes& classes) const {
    ImportanceFunction function = blank();
    for (const std::size_t k : classes) function.per_volume[k] = 1;
    return function;
  }

  /// Random volumes overflow when customers are both many and large.
  [[nodiscard]] ImportanceFunction count_and_volume() const {
    ImportanceFunction function = volume_held_by(classes_);
    for (const std::size_t k : classes_) function.per_customer[k] = typical_volume(k);
    return function;
  }

  /// Many servers fill up with customers who will stay long. So age lowers a customer's weight if
  /// service times are regular, and raises it if they vary more than exponential ones do.
  [[nodiscard]] ImportanceFunction count_weighted_by_age() const {
    ImportanceFunction function = count_of(classes_);
    const ImportanceFunction all_work = work();
    for (const std::size_t k : classes_) {
      const Distribution& service = scenario_.classes[k].service;
      const double mean_time = typical(service);
      if (mean_time == 0 || std::holds_alternative<Exponential>(service)) continue;
      const double variation = raw_moment(service, 2) / (mean_time * mean_time) - 1;
      function.per_time[k] = (std::min(variation, most_variation) - 1) / step(all_work, k);
    }
    return function;
  }

  /// The time that one server would need for the customers present.
  [[nodiscard]] ImportanceFunction work() const {
    ImportanceFunction function = blank();
    for (const std::size_t k : classes_) {
      const CustomerClass& of = scenario_.classes[k];
      function.per_customer[k] = typical(of.service) / of.service_speed.back();
      function.per_volume[k] = of.service_per_volume / of.service_speed.back();
    }
    return function;
  }

  /// Adds to a function what will arrive and have to wait while the work present is done.
  [[nodiscard]] ImportanceFunction forecast_of(const ImportanceFunction& present) const {
    const ImportanceFunction all_work = work();
    const auto servers = static_cast<double>(scenario_.servers);
    const auto flow = [&](const ImportanceFunction& function, std::size_t k) {
      return mean_arrival_rate(scenario_, k) * step(function, k);
    };
    ImportanceFunction function = present;
    double load = 0;
    for (const std::size_t k : classes_) {
      load = std::min(highest_forecast_load, load + flow(all_work, k) / servers);
      double inflow = 0;
      for (const std::size_t other : classes_) {
        const bool waits = scenario_.discipline == Discipline::priority ? other > k : other != k;
        if (waits) inflow += flow(present, other);
      }
      const double per_work = forecast_stretch * inflow / (servers * (1 - load));
      function.per_customer[k] += per_work * all_work.per_customer[k];
      function.per_volume[k] += per_work * all_work.per_volume[k];
    }
    return function;
  }

  /// The classes whose customers can keep one of class k from the shared room. Under push-out the
  /// lower ones give way, all but the few whose service has begun.
  [[nodiscard]] Classes rivals_of(std::size_t k) const {
    Classes rivals = classes_;
    std::erase_if(rivals, [&](std::size_t other) {
      return other > k && can_be_pushed_out(scenario_, other);
    });
    return rivals;
  }

  void add_limits_of(std::size_t k) {
    const CustomerClass& of = scenario_.classes[k];
    const auto add_limit = [&](const ImportanceFunction& function, const auto& limit) {
      if (!limit || unit_of(function) == never) return;
      importance_.limits[k].push_back(
          {add(function), static_cast<double>(*limit) / unit_of(function)});
      add(forecast_of(function));
      has_volume_limit_ |= std::ranges::max(function.per_volume) > 0;
    };
    add_limit(count_of({k}), of.capacity);
    add_limit(volume_held_by({k}), of.volume_limit);
    add_limit(volume_held_by(classes_), of.volume_threshold);
    add_limit(count_of(rivals_of(k)), scenario_.capacity);
    if (maximum(of.volume) > 0) add_limit(volume_held_by(rivals_of(k)), scenario_.volume_limit);
  }

  /// Where service follows volume, a large customer is a threat only while its work is still to do.
  void add_work_left() {
    ImportanceFunction function = work();
    if (std::ranges::max(function.per_volume) == 0) return;
    function.per_work_done = blank().per_customer;
    for (const std::size_t k : classes_) {
      if (function.per_volume[k] == 0) continue;
      function.per_work_done[k] = -1 / scenario_.classes[k].service_speed.back();
    }
    add(function);
  }

  void add_age_of(const Classes& classes) {
    ImportanceFunction function = blank();
    for (const std::size_t k : classes) {
      const CustomerClass& of = scenario_.classes[k];
      const bool repeats = scenario_.preemption.service == ServiceRule::repeat_identical &&
                           interruption_rate(scenario_, k) > 0;
      const bool drags = repeats || may_drag_on(of.service) || has_switch_that_may_drag_on(of);
      if (!drags) continue;
      function.aged_classes.push_back(k);
      const double time = std::max(typical(of.service), typical(of.switchover));
      if (time > 0) function.per_age = std::max(function.per_age, 1 / time);
    }
    if (function.per_age > 0) importance_.functions.push_back(function);
  }

  /// The least that a typical customer of any class adds; infinite if none adds anything.
  [[nodiscard]] double unit_of(const ImportanceFunction& function) const {
    double unit = never;
    for (const std::size_t k : classes_) {
      if (step(function, k) > 0) unit = std::min(unit, step(function, k));
    }
    return unit;
  }

  /// Returns the index of the function, which may have been there already.
  std::size_t add(ImportanceFunction function) {
    const double unit = unit_of(function);
    if (unit == never) return importance_.functions.size();
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) {
      // A fixed volume counts as part of its customer, so that equal functions look equal.
      if (const Distribution& volume = scenario_.classes[k].volume;
          minimum(volume) == maximum(volume)) {
        function.per_customer[k] += std::exchange(function.per_volume[k], 0) * minimum(volume);
      }
      function.per_customer[k] /= unit;
      function.per_volume[k] /= unit;
      function.per_time[k] /= unit;
    }
    for (double& weight : function.per_work_done) weight /= unit;
    const std::size_t index =
        std::ranges::find(importance_.functions, function) - importance_.functions.begin();
    if (index == importance_.functions.size()) importance_.functions.push_back(std::move(function));
    return index;
  }

  const Scenario& scenario_;
  const Classes& wanted_;
  /// Those that can enter, and can affect a wanted class.
  Classes classes_;
  Importance importance_;
  bool has_volume_limit_ = false;
};

}  // namespace

bool may_drag_on(const Distribution& time) { return law_of(time)->may_drag_on(); }

bool has_switch_that_may_drag_on(const CustomerClass& of) {
  return may_drag_on(of.switchover) ||
         std::ranges::any_of(of.switchover_from,
                             [](const auto& from) { return may_drag_on(from.second); });
}

Importance choose_importance(const Scenario& scenario, const std::vector<std::size_t>& wanted) {
  return ImportanceChooser(scenario, wanted).choose();
}

}  // namespace switchq::sim

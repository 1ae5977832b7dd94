#include "rare/gauges.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "distributions/law.hpp"
#include "engine/model.hpp"
#include "system_traits.hpp"

namespace switchq::sim {
namespace {

/// With more classes than this, gauges for single classes would spread the effort too thin.
constexpr std::size_t most_classes_gauged_singly = 4;

constexpr std::int64_t many_servers = 4;

/// On the way to an overflow, higher classes drain more slowly than they usually do.
constexpr double forecast_stretch = 2;
constexpr double highest_forecast_load = 0.9;

class GaugeChooser {
 public:
  GaugeChooser(const Scenario& scenario, const std::vector<std::size_t>& wanted)
      : scenario_(scenario), wanted_(wanted) {
    std::size_t& relevant = gauges_.relevant_classes = wanted.back() + 1;
    while (!is_self_contained(scenario, relevant)) ++relevant;
    for (std::size_t k = 0; k < relevant; ++k) {
      if (can_enter(scenario, k)) classes_.push_back(k);
    }
    gauges_.limits.resize(scenario.classes.size());
  }

  Gauges choose() && {
    add_limits();
    add(work());
    add_work_left();
    if (scenario_.volume_limit) add(count_and_volume());
    if (scenario_.servers >= many_servers) add(staying_power());
    if (classes_.size() > most_classes_gauged_singly) {
      add_age_of(classes_);
    } else {
      for (const std::size_t k : classes_) {
        add(count_of({k}));
        add_age_of({k});
      }
    }
    return std::move(gauges_);
  }

 private:
  using Classes = std::vector<std::size_t>;

  [[nodiscard]] Gauge blank() const {
    const std::vector<double> zeros(scenario_.classes.size());
    return {zeros, zeros, zeros};
  }

  [[nodiscard]] double typical_volume(std::size_t k) const {
    return std::min(typical(scenario_.classes[k].volume), scenario_.volume_limit.value_or(never));
  }

  /// What a typical customer of the class adds to the reading.
  [[nodiscard]] double step(const Gauge& gauge, std::size_t k) const {
    return gauge.per_customer[k] + gauge.per_volume[k] * typical_volume(k);
  }

  [[nodiscard]] Gauge count_of(const Classes& classes) const {
    Gauge gauge = blank();
    for (const std::size_t k : classes) gauge.per_customer[k] = 1;
    return gauge;
  }

  [[nodiscard]] Gauge held_volume() const {
    Gauge gauge = blank();
    for (const std::size_t k : classes_) gauge.per_volume[k] = 1;
    return gauge;
  }

  /// Random volumes overflow when customers are both many and large.
  [[nodiscard]] Gauge count_and_volume() const {
    Gauge gauge = held_volume();
    for (const std::size_t k : classes_) gauge.per_customer[k] = typical_volume(k);
    return gauge;
  }

  /// Many servers fill up with customers who will stay: new ones if service times are regular, and
  /// old ones if they vary more than exponential ones do.
  [[nodiscard]] Gauge staying_power() const {
    Gauge gauge = count_of(classes_);
    const Gauge all_work = work();
    for (const std::size_t k : classes_) {
      const Distribution& service = scenario_.classes[k].service;
      const double mean_time = typical(service);
      if (mean_time == 0 || std::holds_alternative<Exponential>(service)) continue;
      const double variation = raw_moment(service, 2) / (mean_time * mean_time) - 1;
      gauge.per_time[k] = (std::min(variation, 2.0) - 1) / step(all_work, k);
    }
    return gauge;
  }

  /// The time that one server would need for the customers present.
  [[nodiscard]] Gauge work() const {
    Gauge gauge = blank();
    for (const std::size_t k : classes_) {
      const CustomerClass& of = scenario_.classes[k];
      gauge.per_customer[k] = typical(of.service) / of.service_speed.back();
      gauge.per_volume[k] = of.service_per_volume / of.service_speed.back();
    }
    return gauge;
  }

  /// Adds to a gauge what will arrive and have to wait while the work present is done.
  [[nodiscard]] Gauge forecast_of(const Gauge& present) const {
    const Gauge all_work = work();
    const auto servers = static_cast<double>(scenario_.servers);
    const auto flow = [&](const Gauge& gauge, std::size_t k) {
      return scenario_.classes[k].arrival_rate.front() * step(gauge, k);
    };
    Gauge gauge = present;
    double load = 0;
    for (const std::size_t k : classes_) {
      load = std::min(highest_forecast_load, load + flow(all_work, k) / servers);
      double inflow = 0;
      for (const std::size_t other : classes_) {
        const bool waits = scenario_.discipline == Discipline::priority ? other > k : other != k;
        if (waits) inflow += flow(present, other);
      }
      const double per_work = forecast_stretch * inflow / (servers * (1 - load));
      gauge.per_customer[k] += per_work * all_work.per_customer[k];
      gauge.per_volume[k] += per_work * all_work.per_volume[k];
    }
    return gauge;
  }

  void add_limits() {
    for (const std::size_t k : wanted_) {
      if (const auto capacity = scenario_.classes[k].capacity) {
        add_limit(count_of({k}), static_cast<double>(*capacity), {k});
      }
    }
    if (scenario_.capacity) {
      add_limit(count_of(classes_), static_cast<double>(*scenario_.capacity), wanted_);
    }
    Classes bulky = wanted_;
    std::erase_if(bulky, [&](std::size_t k) { return !takes_limited_volume(scenario_, k); });
    if (!bulky.empty()) add_limit(held_volume(), scenario_.volume_limit.value_or(0), bulky);
  }

  void add_limit(const Gauge& gauge, double limit, const Classes& refused) {
    if (unit_of(gauge) == never) return;
    const std::size_t index = add(gauge);
    for (const std::size_t k : refused)
      gauges_.limits[k].push_back({index, limit / unit_of(gauge)});
    add(forecast_of(gauge));
  }

  /// Where service follows volume, a large customer is a threat only while its work is still to do.
  void add_work_left() {
    Gauge gauge = work();
    if (std::ranges::max(gauge.per_volume) == 0) return;
    gauge.per_work_done = blank().per_customer;
    for (const std::size_t k : classes_) {
      if (gauge.per_volume[k] == 0) continue;
      gauge.per_work_done[k] = -1 / scenario_.classes[k].service_speed.back();
    }
    add(gauge);
  }

  void add_age_of(const Classes& classes) {
    Gauge gauge = blank();
    for (const std::size_t k : classes) {
      const CustomerClass& of = scenario_.classes[k];
      const bool repeats = scenario_.preemption.service == ServiceRule::repeat_identical &&
                           interruption_rate(scenario_, k) > 0;
      const bool drags = repeats || may_drag_on(of.service) || has_switch_that_may_drag_on(of);
      if (!drags) continue;
      gauge.aged_classes.push_back(k);
      const double time = std::max(typical(of.service), typical(of.switchover));
      if (time > 0) gauge.per_age = std::max(gauge.per_age, 1 / time);
    }
    if (gauge.per_age > 0) gauges_.all.push_back(gauge);
  }

  /// The least step of any class; infinite if the gauge never moves.
  [[nodiscard]] double unit_of(const Gauge& gauge) const {
    double unit = never;
    for (const std::size_t k : classes_) {
      if (step(gauge, k) > 0) unit = std::min(unit, step(gauge, k));
    }
    return unit;
  }

  /// Returns the index of the gauge, which may have been there already.
  std::size_t add(Gauge gauge) {
    const double unit = unit_of(gauge);
    if (unit == never) return gauges_.all.size();
    for (std::size_t k = 0; k < scenario_.classes.size(); ++k) {
      // A fixed volume counts as part of its customer, so that equal gauges look equal.
      if (const Distribution& volume = scenario_.classes[k].volume;
          minimum(volume) == maximum(volume)) {
        gauge.per_customer[k] += std::exchange(gauge.per_volume[k], 0) * minimum(volume);
      }
      gauge.per_customer[k] /= unit;
      gauge.per_volume[k] /= unit;
      gauge.per_time[k] /= unit;
    }
    for (double& weight : gauge.per_work_done) weight /= unit;
    const std::size_t index = std::ranges::find(gauges_.all, gauge) - gauges_.all.begin();
    if (index == gauges_.all.size()) gauges_.all.push_back(std::move(gauge));
    return index;
  }

  const Scenario& scenario_;
  const Classes& wanted_;
  /// Those that enter and matter.
  Classes classes_;
  Gauges gauges_;
};

}  // namespace

bool may_drag_on(const Distribution& time) { return law_of(time)->may_drag_on(); }

bool has_switch_that_may_drag_on(const CustomerClass& of) {
  return may_drag_on(of.switchover) ||
         std::ranges::any_of(of.switchover_from,
                             [](const auto& from) { return may_drag_on(from.second); });
}

Gauges choose_gauges(const Scenario& scenario, const std::vector<std::size_t>& wanted) {
  return GaugeChooser(scenario, wanted).choose();
}

}  // namespace switchq::sim

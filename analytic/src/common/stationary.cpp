#include "common/stationary.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "internal/features.hpp"
#include "internal/metrics.hpp"

namespace switchq::analytic {
namespace {

using Subject = std::optional<std::size_t>;

constexpr const char* nobody_gets_in = "undefined: no such customer gets in";

class RowWriter {
 public:
  RowWriter(const StationarySums& sums, Method method) : sums_(sums), method_(method) {}

  void probability(const Quantity& quantity, Wide weight) {
    add(quantity, std::min(ratio(weight, sums_.total()), 1.0), sums_.neglected, weight);
  }

  void losses(Subject subject, const ClassSums& sums) {
    const Wide arrivals = sums.admitted + sums.refused;
    for (const auto& [metric, rate] : {std::pair{Metric::blocking_probability, sums.refused},
                                       std::pair{Metric::preemption_loss_probability, sums.lost},
                                       std::pair{Metric::push_out_probability, sums.pushed_out},
                                       std::pair{Metric::abandonment_probability, sums.abandoned},
                                       std::pair{Metric::loss_probability, sums.unserved()}}) {
      share({metric, subject}, rate, arrivals, "undefined: no customer of this class arrives");
    }
    if (!sums_.has_volume_losses) return;
    const Quantity volume_loss{Metric::volume_loss_probability, subject};
    if (std::isinf(sums.offered_volume.mantissa())) {
      return undefined(volume_loss, "undefined: the volume of a customer has no finite mean");
    }
    share(volume_loss, sums.lost_volume, sums.offered_volume, "undefined: no volume is offered");
  }

  void share(const Quantity& quantity, Wide part, Wide whole, const char* if_whole_is_zero) {
    if (whole.is_zero()) return undefined(quantity, if_whole_is_zero);
    add(quantity, std::min(ratio(part, whole), 1.0), sums_.neglected, part);
  }

  void mean(const Quantity& quantity, Wide numerator, Wide denominator) {
    if (denominator.is_zero()) return undefined(quantity, nobody_gets_in);
    const double value = ratio(numerator, denominator);
    if (std::isinf(value)) return undefined(quantity, too_large_to_hold);
    add(quantity, value, value * sums_.neglected, numerator);
  }

  void undefined(const Quantity& quantity, const char* why) {
    rows_.push_back({quantity, std::nullopt, 0, method_, why});
  }

  std::vector<Computed> finish() { return std::move(rows_); }

 private:
  void add(const Quantity& quantity, double value, double truncation, Wide numerator) {
    const double underflow = numerator.is_zero() ? 0 : std::numeric_limits<double>::min();
    const double error = 2 * sums_.relative_error * value + truncation + underflow;
    rows_.push_back({quantity, value, error, method_});
  }

  const StationarySums& sums_;
  Method method_;
  std::vector<Computed> rows_;
};

void write_class(RowWriter& rows, std::size_t k, const ClassSums& sums, Wide total) {
  rows.probability({Metric::switching_probability, k}, sums.switching);
  rows.probability({Metric::serving_probability, k}, sums.serving);
  rows.mean({Metric::mean_number, k}, sums.number, total);
  rows.mean({Metric::throughput, k}, sums.served, total);
  rows.mean({Metric::mean_sojourn, k}, sums.number, sums.admitted);  // Little's law
  rows.losses(k, sums);
  for (std::size_t n = 0; n < sums.number_pmf.size(); ++n) {
    rows.probability({Metric::number_pmf, k, static_cast<double>(n)}, sums.number_pmf[n]);
  }
}

void write_waits(RowWriter& rows, std::size_t k, const ClassSums& sums) {
  rows.mean({Metric::mean_wait, k}, sums.waiting, sums.admitted);  // Little's law
  rows.share({Metric::wait_probability, k}, sums.delayed, sums.admitted, nobody_gets_in);
}

/// The flows of all classes together.
ClassSums all_flows(const StationarySums& sums) {
  ClassSums all;
  for (const ClassSums& of_class : sums.classes) {
    for (const auto flow :
         {&ClassSums::admitted, &ClassSums::refused, &ClassSums::lost, &ClassSums::pushed_out,
          &ClassSums::abandoned, &ClassSums::offered_volume, &ClassSums::lost_volume}) {
      all.*flow += of_class.*flow;
    }
  }
  return all;
}

void write_volume_law(RowWriter& rows, const Scenario& scenario, const StationarySums& sums) {
  if (sums.volume_cdf.empty()) return;
  const std::vector<double> points = scenarios::volume_points(scenario);
  for (std::size_t i = 0; i < points.size(); ++i) {
    rows.probability({Metric::volume_cdf, {}, points[i]}, sums.volume_cdf[i]);
    for (std::size_t n = 0; n < sums.number_volume_cdf.size(); ++n) {
      const std::vector<double> at = {static_cast<double>(n), points[i]};
      rows.probability({Metric::number_volume_cdf, {}, at}, sums.number_volume_cdf[n][i]);
    }
  }
}

void write_mean_volume(RowWriter& rows, const StationarySums& sums) {
  Wide volume = sums.volume;
  for (const ClassSums& of_class : sums.classes) {
    if (of_class.number.is_zero()) continue;
    if (std::isinf(of_class.uncounted_volume)) {
      return rows.undefined({Metric::mean_volume},
                            "infinite: the volume of a customer present has no finite mean");
    }
    volume += of_class.number * of_class.uncounted_volume;
  }
  rows.mean({Metric::mean_volume}, volume, sums.total());
}

/// The metrics that the rules hold at 0, whatever the load.
std::vector<Metric> impossible_metrics(const Scenario& scenario, Subject subject) {
  const scenarios::Features features = scenarios::features_of(scenario);
  std::vector<Metric> metrics;
  for (const auto& [metric, can_happen] :
       {std::pair{Metric::blocking_probability, can_be_refused(scenario, subject)},
        {Metric::preemption_loss_probability, scenario.preemption.service == ServiceRule::loss},
        {Metric::push_out_probability, features.has(scenarios::Feature::push_out)},
        {Metric::abandonment_probability, features.has(scenarios::Feature::patience)}}) {
    if (!can_happen) metrics.push_back(metric);
  }
  if (metrics.size() == 4) metrics.push_back(Metric::loss_probability);  // no way is left
  if (!has_switchovers(scenario)) metrics.push_back(Metric::switching_probability);
  return metrics;
}

}  // namespace

StationarySums::StationarySums(const Scenario& scenario)
    : joint_pgf(points_of(scenario.measure.pgf_points).size()),
      joint_pmf(points_of(scenario.measure.joint_numbers).size()) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    ClassSums& sums = classes.emplace_back();
    sums.number_pmf.resize(scenario.measure.numbers_up_to + 1);
    sums.uncounted_volume = counts_volume(scenario, k) ? 0 : mean(scenario.classes[k].volume);
  }
}

std::vector<Metric> stationary_metrics(std::vector<Metric> others) {
  using enum Metric;
  others.insert(others.end(),
                {busy_period_mean, idle_probability, switching_probability, serving_probability,
                 mean_number, mean_sojourn, throughput, mean_volume, blocking_probability,
                 preemption_loss_probability, push_out_probability, abandonment_probability,
                 loss_probability, number_pmf, joint_pgf, joint_pmf});
  return others;
}

std::vector<Computed> stationary_rows(const Scenario& scenario, const StationarySums& sums,
                                      Method method) {
  RowWriter rows(sums, method);
  rows.mean({Metric::busy_period_mean}, sums.busy, sums.busy_starts);
  rows.probability({Metric::idle_probability}, sums.idle);
  write_mean_volume(rows, sums);
  write_volume_law(rows, scenario, sums);
  for (std::size_t k = 0; k < sums.classes.size(); ++k) {
    write_class(rows, k, sums.classes[k], sums.total());
    if (sums.has_waits) write_waits(rows, k, sums.classes[k]);
  }
  rows.losses(std::nullopt, all_flows(sums));
  for (std::size_t i = 0; i < sums.joint_pgf.size(); ++i) {
    rows.probability({Metric::joint_pgf, {}, points_of(scenario.measure.pgf_points)[i]},
                     sums.joint_pgf[i]);
  }
  for (std::size_t i = 0; i < sums.joint_pmf.size(); ++i) {
    rows.probability({Metric::joint_pmf, {}, points_of(scenario.measure.joint_numbers)[i]},
                     sums.joint_pmf[i]);
  }
  std::vector<Computed> result = rows.finish();
  set_impossible_rows_to_zero(result, scenario);
  if (scenario.servers == unlimited_servers) {  // there is no capacity to have a share of
    std::erase_if(result, [](const Computed& row) {
      return row.quantity.metric == Metric::serving_probability;
    });
  }
  return result;
}

void set_impossible_rows_to_zero(std::vector<Computed>& rows, const Scenario& scenario) {
  std::map<Subject, std::vector<Metric>> impossible;
  for (Computed& row : rows) {
    const auto [metrics, is_new] = impossible.try_emplace(row.quantity.customer_class);
    if (is_new) metrics->second = impossible_metrics(scenario, metrics->first);
    if (std::ranges::count(metrics->second, row.quantity.metric) > 0) {
      row = {row.quantity, 0, 0, row.method};
    }
  }
}

void mark_unstable(std::vector<Computed>& rows, const Scenario& scenario,
                   std::size_t first_unstable) {
  for (Computed& row : rows) {
    const Subject subject = row.quantity.customer_class;
    if (subject && *subject < first_unstable) continue;
    row = {row.quantity, std::nullopt, 0, row.method,
           "no stationary value: the load is 1 or more, and the room unbounded"};
  }
  set_impossible_rows_to_zero(rows, scenario);
}

}  // namespace switchq::analytic

#include "common/stationary.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "common/assumptions.hpp"
#include "common/room.hpp"

namespace switchq::analytic {
namespace {

using Subject = std::optional<std::size_t>;

class RowWriter {
 public:
  RowWriter(const StationarySums& sums, Method method) : sums_(sums), method_(method) {}

  void probability(const Quantity& quantity, Wide weight) {
    share(quantity, weight, sums_.total());
  }

  void losses(Subject subject, Wide admitted, Wide refused, Wide lost) {
    for (const auto& [metric, rate] : {std::pair{Metric::blocking_probability, refused},
                                       std::pair{Metric::preemption_loss_probability, lost},
                                       std::pair{Metric::loss_probability, refused + lost}}) {
      if ((admitted + refused).is_zero()) {
        undefined({metric, subject}, "undefined: no customer of this class arrives");
      } else {
        share({metric, subject}, rate, admitted + refused);
      }
    }
  }

  void mean(const Quantity& quantity, Wide numerator, Wide denominator) {
    if (denominator.is_zero()) return undefined(quantity, "undefined: no such customer gets in");
    const double value = ratio(numerator, denominator);
    if (std::isinf(value)) return undefined(quantity, too_large_to_hold);
    add(quantity, value, value * sums_.neglected, numerator);
  }

  void undefined(const Quantity& quantity, const char* why) {
    rows_.push_back({quantity, std::nullopt, 0, method_, why});
  }

  std::vector<Computed> finish() { return std::move(rows_); }

 private:
  void share(const Quantity& quantity, Wide part, Wide whole) {
    add(quantity, std::min(ratio(part, whole), 1.0), sums_.neglected, part);
  }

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
  rows.losses(k, sums.admitted, sums.refused, sums.lost);
  for (std::size_t n = 0; n < sums.number_pmf.size(); ++n) {
    rows.probability({Metric::number_pmf, k, static_cast<double>(n)}, sums.number_pmf[n]);
  }
}

void write_volume(RowWriter& rows, const StationarySums& sums) {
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

/// Whether the rules make a quantity 0, whatever the load.
bool is_impossible(const Scenario& scenario, const Quantity& quantity) {
  const auto refuses = [&] { return can_be_refused(scenario, quantity.customer_class); };
  const bool loses = scenario.preemption.service == ServiceRule::loss;
  switch (quantity.metric) {
    case Metric::switching_probability:
      return !has_switchovers(scenario);
    case Metric::blocking_probability:
      return !refuses();
    case Metric::preemption_loss_probability:
      return !loses;
    case Metric::loss_probability:
      return !refuses() && !loses;
    default:
      return false;
  }
}

}  // namespace

StationarySums::StationarySums(const Scenario& scenario)
    : joint_pgf(points_of(scenario.measure.pgf_points).size()),
      joint_pmf(points_of(scenario.measure.joint_numbers).size()) {
  for (const CustomerClass& customers : scenario.classes) {
    ClassSums& sums = classes.emplace_back();
    sums.number_pmf.resize(scenario.measure.numbers_up_to + 1);
    sums.uncounted_volume = scenario.volume_limit ? 0 : mean(customers.volume);
  }
}

const std::vector<Metric>& stationary_metrics() {
  static const std::vector<Metric> metrics = {Metric::busy_period_mean,
                                              Metric::idle_probability,
                                              Metric::switching_probability,
                                              Metric::serving_probability,
                                              Metric::mean_number,
                                              Metric::mean_sojourn,
                                              Metric::throughput,
                                              Metric::mean_volume,
                                              Metric::blocking_probability,
                                              Metric::preemption_loss_probability,
                                              Metric::loss_probability,
                                              Metric::number_pmf,
                                              Metric::joint_pgf,
                                              Metric::joint_pmf};
  return metrics;
}

std::vector<Computed> stationary_rows(const Scenario& scenario, const StationarySums& sums,
                                      Method method) {
  RowWriter rows(sums, method);
  rows.mean({Metric::busy_period_mean}, sums.busy, sums.busy_starts);
  rows.probability({Metric::idle_probability}, sums.idle);
  write_volume(rows, sums);

  ClassSums all;
  for (std::size_t k = 0; k < sums.classes.size(); ++k) {
    write_class(rows, k, sums.classes[k], sums.total());
    all.admitted += sums.classes[k].admitted;
    all.refused += sums.classes[k].refused;
    all.lost += sums.classes[k].lost;
  }
  rows.losses(std::nullopt, all.admitted, all.refused, all.lost);

  for (std::size_t i = 0; i < sums.joint_pgf.size(); ++i) {
    rows.probability({Metric::joint_pgf, {}, points_of(scenario.measure.pgf_points)[i]},
                     sums.joint_pgf[i]);
  }
  for (std::size_t i = 0; i < sums.joint_pmf.size(); ++i) {
    rows.probability({Metric::joint_pmf, {}, points_of(scenario.measure.joint_numbers)[i]},
                     sums.joint_pmf[i]);
  }
  std::vector<Computed> result = rows.finish();
  for (Computed& row : result) {
    if (is_impossible(scenario, row.quantity)) row = {row.quantity, 0, 0, method};
  }
  return result;
}

void mark_unstable(std::vector<Computed>& rows, const Scenario& scenario,
                   std::size_t first_unstable) {
  for (Computed& row : rows) {
    const Subject subject = row.quantity.customer_class;
    if (subject && *subject < first_unstable) continue;
    row = {row.quantity, std::nullopt, 0, row.method,
           "no stationary value: the load is 1 or more, and the room unbounded"};
    if (is_impossible(scenario, row.quantity)) row = {row.quantity, 0, 0, row.method};
  }
}

}  // namespace switchq::analytic

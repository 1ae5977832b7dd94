// One class without a volume limit. Once its rates stop changing the weights are geometric, so that
// even a load of 1 − 1e-9 or a billion places take no time.
#include <bit>
#include <cmath>
#include <utility>

#include "common/load.hpp"
#include "common/room.hpp"
#include "product_form/sums.hpp"
#include "product_form/waits.hpp"

namespace switchq::analytic::product_form {
namespace {

/// Over j = 0 .. terms − 1.
struct GeometricSums {
  /// Σ r^j and Σ j r^j.
  Wide plain;
  Wide by_index;
  /// r^terms.
  Wide next = 1;
};

/// By doubling, since the textbook formula cancels near r = 1.
GeometricSums geometric(double r, double terms) {
  if (terms == unbounded) return {1 / (1 - r), r / ((1 - r) * (1 - r)), 0};
  const auto count = static_cast<std::uint64_t>(terms);
  GeometricSums sums;
  double length = 0;
  const auto append = [&](GeometricSums more, double more_length) {
    sums = {sums.plain + sums.next * more.plain,
            sums.by_index + sums.next * (more.by_index + more.plain * length),
            sums.next * more.next};
    length += more_length;
  };
  for (std::uint64_t bit = std::bit_floor(count); bit > 0; bit /= 2) {
    append(sums, length);
    if ((count & bit) != 0) append({1, 0, r}, 1);
  }
  return sums;
}

class Queue {
 public:
  Queue(const Scenario& scenario, const SolveOptions& options)
      : scenario_(scenario),
        customers_(scenario.classes[0]),
        room_(class_room(scenario, 0)),
        work_(mean_work(customers_)),
        sums_(scenario, options),
        lists_admissions_(needs_admissions(scenario, options)) {}

  Sums sum() {
    const std::size_t tail =
        std::max({listed_rates(customers_), customers_.service_speed.size(),
                  static_cast<std::size_t>(scenario_.servers), last_asked() + 1});
    std::vector<Wide> weights = {1};
    for (std::size_t n = 1; static_cast<double>(n) <= room_ && n <= tail; ++n) {
      weights.push_back(weights.back() * growth(n));
    }
    const std::size_t last = weights.size() - 1;
    for (std::size_t n = 0; n < last; ++n) add_run(n, weights[n], 0, 1);
    const double r = growth(last + 1);
    const double terms = room_ - static_cast<double>(last);
    const Wide when_full = weights[last] * add_run(last, weights[last], r, terms);
    if (room_ < unbounded) add_full(last, when_full, terms);
    if (lists_admissions_) list_admissions(weights, r, terms);
    return finish(weights);
  }

 private:
  [[nodiscard]] std::size_t last_asked() const {
    std::size_t last = sums_.classes[0].number_pmf.size();
    for (const auto& counts : points_of(scenario_.measure.joint_numbers)) {
      last = std::max(last, static_cast<std::size_t>(counts[0]));
    }
    return last;
  }

  /// The weight with n customers over that with n − 1.
  [[nodiscard]] double growth(std::size_t n) const {
    return arrival_rate_with(customers_, n - 1) * work_ /
           (speed_with(customers_, n) * servers_at_work(scenario_, n));
  }

  /// Whether a customer who finds n present must wait.
  [[nodiscard]] bool has_queue_at(std::size_t n) const {
    return scenario_.discipline != Discipline::processor_sharing &&
           std::cmp_greater_equal(n, scenario_.servers);
  }

  /// The last of `weights` starts a run of `terms` states that admit, with the ratio r.
  void list_admissions(const std::vector<Wide>& weights, double r, double terms) {
    if (r > 0 && r < 1)
      terms = std::min(terms, std::ceil(std::log(negligible_phases) / std::log(r)));
    if (r == 0) terms = std::min(terms, 1.0);
    if (terms > most_phases) return;
    const std::size_t last = weights.size() - 1;
    Wide weight;
    for (std::size_t n = 0; n < last + static_cast<std::size_t>(terms); ++n) {
      weight = n <= last ? weights[n] : weight * r;
      sums_.admitted_by_number.push_back(weight * arrival_rate_with(customers_, n));
    }
  }

  /// Adds `terms` states that admit arrivals, from n on, and returns r^terms.
  Wide add_run(std::size_t n, Wide first, double r, double terms) {
    const GeometricSums run = geometric(r, terms);
    add_weight(n, first * run.plain);
    sums_.classes[0].number += first * run.by_index;
    const Wide admitted = first * run.plain * arrival_rate_with(customers_, n);
    sums_.classes[0].admitted += admitted;
    if (has_queue_at(n)) {
      sums_.classes[0].delayed += admitted;
      sums_.classes[0].waiting += first * run.by_index;
    }
    for (std::size_t i = 0; i < sums_.joint_pgf.size(); ++i) {
      const double z = points_of(scenario_.measure.pgf_points)[i][0];
      sums_.joint_pgf[i] += first * power(z, n) * geometric(r * z, terms).plain;
    }
    return run.next;
  }

  /// The full system, `beyond` customers after n.
  void add_full(std::size_t n, Wide weight, double beyond) {
    add_weight(n, weight);
    sums_.classes[0].number += weight * beyond;
    if (has_queue_at(n)) sums_.classes[0].waiting += weight * beyond;
    sums_.classes[0].refused = weight * arrival_rate_with(customers_, n);
    for (std::size_t i = 0; i < sums_.joint_pgf.size(); ++i) {
      const double z = points_of(scenario_.measure.pgf_points)[i][0];
      sums_.joint_pgf[i] += weight * power(z, static_cast<std::uint64_t>(room_));
    }
  }

  void add_weight(std::size_t n, Wide weight) {
    if (n == 0) return;
    sums_.busy += weight;
    if (has_queue_at(n))
      sums_.classes[0].waiting += weight * (double(n) - double(scenario_.servers));
    sums_.classes[0].number += weight * static_cast<double>(n);
    sums_.classes[0].serving +=
        weight * (servers_at_work(scenario_, n) / static_cast<double>(scenario_.servers));
  }

  Sums finish(std::vector<Wide> weights) {
    ClassSums& sums = sums_.classes[0];
    const auto states = static_cast<double>(weights.size());
    weights.resize(last_asked() + 1);
    std::copy_n(weights.begin(), sums.number_pmf.size(), sums.number_pmf.begin());
    for (std::size_t i = 0; i < sums_.joint_pmf.size(); ++i) {
      const double n = points_of(scenario_.measure.joint_numbers)[i][0];
      sums_.joint_pmf[i] = weights[static_cast<std::size_t>(n)];
    }
    sums.served = sums.admitted;
    sums_.idle = 1;
    const double volume = mean(customers_.volume);
    set_offered_volume(sums, volume);
    if (std::isfinite(volume)) sums.lost_volume = sums.refused * volume;
    if (sums_.wants_total_numbers) sums_.set_total_numbers(sums.number_pmf);
    sums_.busy_starts = arrival_rate_with(customers_, 0);
    // The rounding of the load is raised to the power of the queue lengths that matter.
    const double reach = sums.refused < sums.admitted * std::numeric_limits<double>::min()
                             ? ratio(sums.number, sums_.busy + 1e-300)
                             : room_;
    sums_.relative_error = 8 * (states + reach) * std::numeric_limits<double>::epsilon();
    return std::move(sums_);
  }

  const Scenario& scenario_;
  const CustomerClass& customers_;
  double room_;
  double work_;
  Sums sums_;
  bool lists_admissions_;
};

}  // namespace

Sums sum_birth_and_death(const Scenario& scenario, const SolveOptions& options) {
  return Queue(scenario, options).sum();
}

}  // namespace switchq::analytic::product_form

// Follows the gauges of one running system.
#pragma once

#include <algorithm>
#include <vector>

#include "engine/observer.hpp"
#include "rare/gauges.hpp"

namespace switchq::sim {

class Readings : public Observer {
 public:
  explicit Readings(const std::vector<Gauge>& gauges) : gauges_(&gauges), sums_(gauges.size()) {}

  /// For the customers now present, with their times and ages as of the last `catch_up_with`.
  [[nodiscard]] double operator[](std::size_t gauge) const { return sums_[gauge].reading; }

  template <class Engine>
  void catch_up_with(const Engine& engine) {
    for (std::size_t j = 0; j < sums_.size(); ++j) {
      const Gauge& gauge = (*gauges_)[j];
      Sum& sum = sums_[j];
      sum.reading += sum.drift * (engine.now() - read_at_);
      if (gauge.aged_classes.empty() && gauge.per_work_done.empty()) continue;
      sum.reading -= sum.from_ages;
      sum.from_ages = part_from_ages(gauge, engine);
      sum.reading += sum.from_ages;
    }
    read_at_ = engine.now();
  }

  void busy_period_started(double /*old_time*/) { read_at_ = 0; }
  /// Clears what rounding has left over.
  void busy_period_ended(double /*now*/) { std::ranges::fill(sums_, Sum{}); }
  void admitted(std::size_t k, const Customer& who, std::int64_t) { add(k, who, 1); }
  void served(std::size_t k, const Customer& who, double, std::int64_t) { add(k, who, -1); }
  void lost(std::size_t k, const Customer& who, double, std::int64_t) { add(k, who, -1); }

 private:
  struct Sum {
    double reading = 0;
    /// Per unit of time.
    double drift = 0;
    double from_ages = 0;
  };

  template <class Engine>
  static double part_from_ages(const Gauge& gauge, const Engine& engine) {
    double age = 0;
    for (const std::size_t k : gauge.aged_classes) {
      age = std::max({age, engine.service_age(k), engine.switch_age(k)});
    }
    double part = age * gauge.per_age;
    for (std::size_t k = 0; k < gauge.per_work_done.size(); ++k) {
      part += gauge.per_work_done[k] * engine.service_age(k);
    }
    return part;
  }

  void add(std::size_t k, const Customer& customer, double sign) {
    for (std::size_t j = 0; j < sums_.size(); ++j) {
      const Gauge& gauge = (*gauges_)[j];
      sums_[j].reading += sign * (gauge.per_customer[k] + gauge.per_volume[k] * customer.volume +
                                  gauge.per_time[k] * (read_at_ - customer.arrived));
      sums_[j].drift += sign * gauge.per_time[k];
    }
  }

  const std::vector<Gauge>* gauges_;
  std::vector<Sum> sums_;
  double read_at_ = 0;
};

}  // namespace switchq::sim

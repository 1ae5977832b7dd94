// Keeps the importance functions of one running system up to date.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/observer.hpp"
#include "rare/importance.hpp"

namespace switchq::sim {

/// The importance functions, laid out for the event loop.
class ReadingRules {
 public:
  /// What a customer adds to one function on admission.
  struct Step {
    double per_customer = 0;
    double per_volume = 0;

    [[nodiscard]] double operator()(double volume) const {
      return per_customer + per_volume * volume;
    }
  };

  ReadingRules(const std::vector<ImportanceFunction>& functions, std::size_t class_count)
      : size_(functions.size()) {
    for (std::size_t k = 0; k < class_count; ++k) {
      for (const ImportanceFunction& function : functions) {
        steps_.push_back({function.per_customer[k], function.per_volume[k]});
      }
    }
    for (std::size_t j = 0; j < size_; ++j) {
      const ImportanceFunction& function = functions[j];
      if (function.per_age > 0 || !function.per_work_done.empty() ||
          std::ranges::any_of(function.per_time, [](double weight) { return weight != 0; })) {
        timed_.push_back({j, function});
      }
    }
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  /// By function.
  [[nodiscard]] std::span<const Step> steps_of(std::size_t k) const {
    return {steps_.data() + k * size_, size_};
  }

  /// A function whose reading changes between events too.
  struct Timed {
    std::size_t index = 0;
    ImportanceFunction function;
  };
  [[nodiscard]] const std::vector<Timed>& timed() const { return timed_; }

 private:
  std::size_t size_;
  std::vector<Step> steps_;
  std::vector<Timed> timed_;
};

class Readings : public Observer {
 public:
  explicit Readings(const ReadingRules& rules)
      : rules_(&rules), readings_(rules.size()), trends_(rules.timed().size()) {}

  /// For the customers now present, with their times and ages as of the last `catch_up_with`.
  [[nodiscard]] double operator[](std::size_t function) const { return readings_[function]; }

  template <class Engine>
  void catch_up_with(const Engine& engine) {
    for (std::size_t i = 0; i < trends_.size(); ++i) {
      const auto& [j, function] = rules_->timed()[i];
      Trend& trend = trends_[i];
      const double from_ages = part_from_ages(function, engine);
      readings_[j] += trend.drift * (engine.now() - read_at_) + (from_ages - trend.from_ages);
      trend.from_ages = from_ages;
    }
    read_at_ = engine.now();
  }

  void busy_period_started(double /*old_time*/) { read_at_ = 0; }
  /// Clears the rounding errors of the sums.
  void busy_period_ended(double /*now*/) {
    std::ranges::fill(readings_, 0.0);
    std::ranges::fill(trends_, Trend{});
  }
  void admitted(std::size_t k, const Customer& who, std::int64_t) { add(k, who, 1); }
  void served(std::size_t k, const Customer& who, double, std::int64_t) { add(k, who, -1); }
  void lost(std::size_t k, const Customer& who, double, std::int64_t) { add(k, who, -1); }
  void pushed_out(std::size_t k, const Customer& who, double, std::int64_t) { add(k, who, -1); }
  void abandoned(std::size_t k, const Customer& who, double, std::int64_t) { add(k, who, -1); }

 private:
  /// Of a timed function.
  struct Trend {
    /// Per unit of time.
    double drift = 0;
    /// The part of the reading that the ages of services and switches make up.
    double from_ages = 0;
  };

  template <class Engine>
  static double part_from_ages(const ImportanceFunction& function, const Engine& engine) {
    double age = 0;
    for (const std::size_t k : function.aged_classes) {
      age = std::max({age, engine.service_age(k), engine.switch_age(k)});
    }
    double part = age * function.per_age;
    for (std::size_t k = 0; k < function.per_work_done.size(); ++k) {
      part += function.per_work_done[k] * engine.service_age(k);
    }
    return part;
  }

  void add(std::size_t k, const Customer& customer, double sign) {
    const std::span<const ReadingRules::Step> steps = rules_->steps_of(k);
    const double volume = customer.volume;
    for (std::size_t j = 0; j < steps.size(); ++j) readings_[j] += sign * steps[j](volume);
    for (std::size_t i = 0; i < trends_.size(); ++i) {
      const auto& [j, function] = rules_->timed()[i];
      readings_[j] += sign * function.per_time[k] * (read_at_ - customer.arrived);
      trends_[i].drift += sign * function.per_time[k];
    }
  }

  const ReadingRules* rules_;
  std::vector<double> readings_;
  std::vector<Trend> trends_;
  double read_at_ = 0;
};

}  // namespace switchq::sim

// Arrivals and admission, which are the same under every discipline.
#pragma once

#include <vector>

#include "engine/model.hpp"
#include "engine/observer.hpp"
#include "engine/variates.hpp"

namespace switchq::sim {

struct Arrival {
  std::size_t customer_class = 0;
  double volume = 0;
};

/// Merges the classes into one Poisson flow and keeps count of the room that is taken.
template <Scope Covers>
class BasicEntrance {
 public:
  BasicEntrance(const Model& model, Variates& variates)
      : model_(&model), present_(model.class_count), mean_gap_(model.mean_arrival_gap) {
    schedule_arrival(0, variates);
  }

  [[nodiscard]] double next_arrival() const { return next_arrival_; }
  [[nodiscard]] std::uint64_t arrivals() const { return arrivals_; }
  [[nodiscard]] std::int64_t present(std::size_t k) const { return present_[k]; }
  [[nodiscard]] std::int64_t present() const { return total_present_; }

  /// The largest volume that still fits.
  [[nodiscard]] double free_volume() const {
    if (model_->units_per_volume == 0) return never;
    return static_cast<double>(model_->volume_limit_in_units - held_units_) /
           model_->units_per_volume;
  }

  /// Who comes at `next_arrival()`. Follow it with `schedule_arrival`.
  Arrival draw_arrival(Variates& variates) {
    ++arrivals_;
    const std::size_t k =
        rates_vary() ? class_by_current_rates(variates.draw(unit_uniform)) : variates.draw_class();
    return {k, has_volumes() ? variates.draw(volume_of(k)) : 0};
  }

  void schedule_arrival(double now, Variates& variates) {
    if (rates_vary()) mean_gap_ = 1 / current_rate();
    next_arrival_ = now + variates.draw_gap() * mean_gap_;
  }

  [[nodiscard]] bool has_place_for(std::size_t k) const {
    return present_[k] < model_->classes[k].capacity && total_present_ < model_->capacity;
  }

  /// Takes the customer in if there is room.
  bool admit(const Arrival& arrival) {
    if (has_limits()) {
      const std::int64_t held = held_units_ + model_->volume_units(arrival.volume);
      if (held > model_->volume_limit_in_units || !has_place_for(arrival.customer_class)) {
        return false;
      }
      held_units_ = held;
    }
    ++present_[arrival.customer_class];
    ++total_present_;
    return true;
  }

  /// Returns the number of the class that is left.
  std::int64_t release(std::size_t k, const Customer& customer, double now, Variates& variates) {
    if (has_limits()) held_units_ -= model_->volume_units(customer.volume);
    const std::int64_t left = --present_[k];
    --total_present_;
    // The wait for an arrival has no memory, so it may be drawn anew at the new rate.
    if (rates_vary()) schedule_arrival(now, variates);
    return left;
  }

 private:
  static constexpr bool textbook = Covers == Scope::textbook;
  [[nodiscard]] bool rates_vary() const { return Covers == Scope::general && model_->rates_vary; }
  [[nodiscard]] bool has_volumes() const { return !textbook && model_->has_volumes; }
  [[nodiscard]] bool has_limits() const { return !textbook && model_->has_limits; }

  [[nodiscard]] double rate_of(std::size_t k) const {
    return model_->classes[k].arrival_rate(present_[k]);
  }

  [[nodiscard]] double current_rate() const {
    double total = 0;
    for (std::size_t k = 0; k < present_.size(); ++k) total += rate_of(k);
    return total;
  }

  [[nodiscard]] std::size_t class_by_current_rates(double uniform) const {
    double rest = uniform / mean_gap_;
    std::size_t chosen = 0;
    for (std::size_t k = 0; k < present_.size() && rest >= 0; ++k) {
      if (rate_of(k) > 0) chosen = k;
      rest -= rate_of(k);
    }
    return chosen;
  }

  const Model* model_;
  std::vector<std::int64_t> present_;
  std::int64_t total_present_ = 0;
  std::int64_t held_units_ = 0;
  std::uint64_t arrivals_ = 0;
  double mean_gap_;
  double next_arrival_ = 0;
};

using Entrance = BasicEntrance<Scope::general>;

}  // namespace switchq::sim

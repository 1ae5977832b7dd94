// Who comes when, which is the same under every discipline.
#pragma once

#include <algorithm>

#include "engine/model.hpp"
#include "engine/observer.hpp"
#include "engine/room.hpp"
#include "engine/timetable.hpp"
#include "engine/variates.hpp"

namespace switchq::sim {

/// Merges the Poisson classes into one flow, and sets the timetable's arrivals among them. The gap
/// to a Poisson arrival has no memory, so it is drawn anew whenever that is convenient.
class Entrance : public Room {
 public:
  Entrance(const Model& model, Variates& variates)
      : Room(model), mean_gap_(model.mean_arrival_gap), timetable_(model, variates) {
    schedule_arrival(0, variates);
  }

  /// When the next customer is due, unless a tick brings one sooner.
  [[nodiscard]] double next_arrival() const { return next_arrival_; }
  /// When that customer comes.
  [[nodiscard]] double time_of_arrival(double now) const {
    return timetable_.somebody_at_door() ? now : next_arrival_;
  }
  /// Counts customers, not batches.
  [[nodiscard]] std::uint64_t arrivals() const { return arrivals_; }
  [[nodiscard]] const Timetable& timetable() const { return timetable_; }

  /// The next customer. Follow it with `schedule_arrival`.
  Arrival draw_arrival(Variates& variates) {
    ++arrivals_;
    if (timetable_.somebody_at_door()) return timetable_.let_in(variates);
    const std::size_t k = draw_class(variates);
    if (model().has_timetable) {
      timetable_.bring_to_door(k, variates);
      return timetable_.let_in(variates);
    }
    return {k, model().has_volumes ? variates.draw(volume_of(k)) : 0};
  }

  void schedule_arrival(double now, Variates& variates) {
    if (timetable_.somebody_at_door()) {
      next_arrival_ = due_as_arrival(now);
      return;
    }
    if (model().rates_vary) mean_gap_ = 1 / current_rate();
    const bool none_to_come = mean_gap_ == never || timetable_.has_ended();
    next_arrival_ = none_to_come ? never : now + variates.draw_gap() * mean_gap_;
  }

  void tick(double now, Variates& variates) {
    timetable_.tick(now, variates);
    if (timetable_.somebody_at_door()) schedule_arrival(now, variates);
  }

  /// A customer leaves. Returns the number of the class that is left.
  std::int64_t release(std::size_t k, const Customer& customer, double now, Variates& variates) {
    const std::int64_t left = vacate(k, customer.volume);
    if (model().rates_vary) schedule_arrival(now, variates);
    return left;
  }

  /// The engine's clock goes from `old_time` back to 0. Follow it with `schedule_arrival`.
  void restart_clock(double old_time) {
    if (model().has_timetable) timetable_.restart_clock(old_time);
  }

  void redraw_times(double now, Redraw& redraw) {
    if (model().has_timetable) timetable_.redraw_times(now, redraw);
    schedule_arrival(now, redraw.variates());
  }

 private:
  std::size_t draw_class(Variates& variates) const {
    if (model().class_count == 1) return 0;
    return model().rates_vary ? class_by_current_rates(variates.draw(unit_uniform))
                              : variates.draw_class();
  }

  [[nodiscard]] double rate_of(std::size_t k) const {
    return model().classes[k].poisson_rate(present(k));
  }

  [[nodiscard]] double current_rate() const {
    double total = 0;
    for (std::size_t k = 0; k < model().class_count; ++k) total += rate_of(k);
    return total;
  }

  [[nodiscard]] std::size_t class_by_current_rates(double uniform) const {
    double rest = uniform / mean_gap_;
    std::size_t chosen = 0;
    for (std::size_t k = 0; k < model().class_count && rest >= 0; ++k) {
      if (rate_of(k) > 0) chosen = k;
      rest -= rate_of(k);
    }
    return chosen;
  }

  std::uint64_t arrivals_ = 0;
  double mean_gap_;
  double next_arrival_ = 0;
  Timetable timetable_;
};

}  // namespace switchq::sim

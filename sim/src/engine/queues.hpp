// Customers from their arrival to the start of their service: admission, push-out, waiting and
// abandonment. Both engines share it.
#pragma once

#include <algorithm>
#include <vector>

#include "engine/class_set.hpp"
#include "engine/deadlines.hpp"
#include "engine/entrance.hpp"
#include "engine/waiting_line.hpp"

namespace switchq::sim {

class Queues {
 public:
  Queues(const Model& model, Variates& variates)
      : model_(&model),
        lines_(model.class_count),
        entrance_(model, variates),
        waiting_units_(model.push_out ? model.class_count : 0) {}

  [[nodiscard]] const Entrance& entrance() const { return entrance_; }
  Entrance& entrance() { return entrance_; }
  [[nodiscard]] const WaitingLine& line(std::size_t k) const { return lines_[k]; }

  /// The largest volume with which a customer of the class would now get in, by push-out if need
  /// be. Negative if there is none.
  [[nodiscard]] double room_for(std::size_t k) const {
    return entrance_.room_for(k, displaceable_by(k));
  }

  struct Admission {
    bool granted = true;
    /// The classes that had customers pushed out for it.
    ClassSet displaced = 0;
  };

  /// Gives the customer its place and volume, or refuses it. If it is in, follow with `join`.
  template <class Watcher>
  Admission admit(const Arrival& arrival, double now, Variates& variates, Watcher& watcher) {
    const std::size_t k = arrival.customer_class;
    Admission admission;
    if (entrance_.has_limits() && !(entrance_.class_allows(k, arrival.volume) && fits(arrival))) {
      if (!model_->push_out || !entrance_.class_allows(k, arrival.volume) ||
          !entrance_.fits(arrival.volume, displaceable_by(k))) {
        watcher.refused(k, customer_of(arrival, now));
        entrance_.schedule_arrival(now, variates);
        return {.granted = false};
      }
      admission.displaced = push_out_for(arrival, now, variates, watcher);
    }
    entrance_.hold(k, arrival.volume);
    return admission;
  }

  /// A busy period begins, and the engine's clock goes from `old_time` back to 0.
  template <class Watcher>
  void restart_clock(double old_time, Watcher& watcher) {
    watcher.busy_period_started(old_time);
    entrance_.restart_clock(old_time);
    if (model_->has_patience) deadlines_.clear();
  }

  template <class Watcher>
  void join(const Arrival& arrival, double now, Watcher& watcher) {
    const std::size_t k = arrival.customer_class;
    const Customer customer = customer_of(arrival, now);
    lines_[k].add(customer);
    count_waiting(k, customer, 1);
    watcher.admitted(k, customer, entrance_.present(k));
  }

  /// Sets the deadline of the customer who has just joined, unless its service has begun.
  void start_patience(std::size_t k, double now, Variates& variates) {
    if (!model_->has_patience || lines_[k].empty()) return;
    if (const std::optional<Source>& patience = model_->classes[k].patience) {
      deadlines_.add({now + variates.draw(*patience), k, lines_[k].last().number}, lines_);
    }
  }

  /// Moves the first of the line to `customer`, for the start of its service.
  void take_first(std::size_t k, Customer& customer) {
    copy_members(lines_[k].first(), customer);
    lines_[k].remove_first();
    count_waiting(k, customer, -1);
  }

  /// Among classes that are not empty, the one whose first customer came first.
  [[nodiscard]] std::size_t longest_waiting(ClassSet classes) const {
    std::size_t longest = highest(classes);
    for (ClassSet rest = classes; rest != 0; rest &= rest - 1) {
      const std::size_t k = highest(rest);
      if (lines_[k].first().number < lines_[longest].first().number) longest = k;
    }
    return longest;
  }

  // A timer is a deadline or a tick of the timetable.

  [[nodiscard]] double timer_due() const {
    return std::min(deadlines_.due(), entrance_.timetable().due());
  }

  [[nodiscard]] double time_of_timer(double now) const {
    return std::max(now, deadline_is_next() ? deadlines_.time() : entrance_.timetable().time());
  }

  /// Returns the class of the customer who abandons, as a set that is empty if nobody does.
  template <class Watcher>
  ClassSet fire_timer(double now, Variates& variates, Watcher& watcher) {
    if (!deadline_is_next()) {
      entrance_.tick(now, variates);
      return 0;
    }
    const Deadlines::Deadline deadline = deadlines_.take_first();
    const std::size_t k = deadline.customer_class;
    const std::optional<Customer> customer = lines_[k].take(deadline.number);
    if (!customer) return 0;
    count_waiting(k, *customer, -1);
    watcher.abandoned(k, *customer, now, entrance_.release(k, *customer, now, variates));
    return only(k);
  }

  void redraw_times(double now, Redraw& redraw) {
    entrance_.redraw_times(now, redraw);
    if (model_->has_patience) deadlines_.redraw_times(*model_, lines_, now, redraw);
  }

 private:
  [[nodiscard]] bool fits(const Arrival& arrival) const { return entrance_.fits(arrival.volume); }

  [[nodiscard]] bool deadline_is_next() const {
    return deadlines_.due() <= entrance_.timetable().due();
  }

  [[nodiscard]] Customer customer_of(const Arrival& arrival, double now) const {
    return {now, arrival.volume, entrance_.arrivals(), arrival.row};
  }

  void count_waiting(std::size_t k, const Customer& customer, std::int64_t sign) {
    if (model_->push_out) waiting_units_[k] += sign * model_->volume_units(customer.volume);
  }

  /// All whom a customer of the class may push out.
  [[nodiscard]] Occupancy displaceable_by(std::size_t k) const {
    Occupancy all;
    for (std::size_t lower = k + 1; model_->push_out && lower < lines_.size(); ++lower) {
      all.count += static_cast<std::int64_t>(lines_[lower].size());
      all.units += waiting_units_[lower];
    }
    return all;
  }

  /// Lowest class first and latest first, until the arrival fits, as it is known that it will.
  template <class Watcher>
  [[gnu::noinline]] ClassSet push_out_for(const Arrival& arrival, double now, Variates& variates,
                                          Watcher& watcher) {
    ClassSet displaced = 0;
    for (std::size_t k = lines_.size() - 1; !fits(arrival);) {
      while (lines_[k].empty()) --k;
      const Customer customer = lines_[k].last();
      lines_[k].remove_last();
      count_waiting(k, customer, -1);
      watcher.pushed_out(k, customer, now, entrance_.release(k, customer, now, variates));
      displaced |= only(k);
    }
    return displaced;
  }

  const Model* model_;
  std::vector<WaitingLine> lines_;
  Entrance entrance_;
  Deadlines deadlines_;
  /// By class, and only with push-out.
  std::vector<std::int64_t> waiting_units_;
};

}  // namespace switchq::sim

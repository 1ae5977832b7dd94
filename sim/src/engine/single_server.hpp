// One server with priorities and switchovers.
#pragma once

#include <bit>
#include <vector>

#include "engine/entrance.hpp"
#include "engine/job.hpp"
#include "engine/ring.hpp"

namespace switchq::sim {

/// Only two events can be due, an arrival and the end of what the server is doing, so there is no
/// event list. At one instant the end goes first. A copy is an independent system in the same
/// state.
class SingleServer {
 public:
  SingleServer(const Model& model, Variates& variates)
      : model_(&model),
        entrance_(model, variates),
        lines_(model.class_count),
        current_(model.class_count),
        facing_(model.class_count),
        last_faced_(model.class_count) {}

  [[nodiscard]] const Entrance& entrance() const { return entrance_; }
  [[nodiscard]] double now() const { return now_; }
  [[nodiscard]] bool busy() const { return needing_server_ != 0; }
  [[nodiscard]] bool arrival_is_next() const { return entrance_.next_arrival() < ends_at_; }
  [[nodiscard]] double next_event() const { return std::min(entrance_.next_arrival(), ends_at_); }
  [[nodiscard]] bool switching_to(std::size_t k) const { return switching_ && current_ == k; }
  [[nodiscard]] double serving_share(std::size_t k) const {
    return !switching_ && current_ == k ? 1 : 0;
  }

  /// Carries out the next event.
  template <class Watcher>
  void step(Variates& variates, Watcher& watcher) {
    if (arrival_is_next()) {
      receive(await_arrival(variates, watcher), variates, watcher);
      return;
    }
    now_ = ends_at_;
    report_time(watcher);
    if (switching_) {
      switching_ = false;
      watcher.switch_ended(current_, now_);
      face_current(watcher);
    } else {
      end_service(variates, watcher);
    }
    proceed(variates, watcher);
  }

  /// Tells the watcher of the time spent so far on the switch or service in progress.
  template <class Watcher>
  void report_time(Watcher& watcher) {
    if (switching_) {
      watcher.time_switching(current_, now_ - reported_until_);
    } else if (busy()) {
      watcher.time_serving(current_, now_ - reported_until_);
    }
    reported_until_ = now_;
  }

  /// The first half of a step that is an arrival. `receive` is the second.
  template <class Watcher>
  Arrival await_arrival(Variates& variates, Watcher& /*watcher*/) {
    now_ = entrance_.next_arrival();
    return entrance_.draw_arrival(variates);
  }

  template <class Watcher>
  void receive(const Arrival& arrival, Variates& variates, Watcher& watcher) {
    const std::size_t k = arrival.customer_class;
    if (!entrance_.admit(arrival)) {
      watcher.refused(k, {now_, arrival.volume});
      entrance_.schedule_arrival(now_, variates);
      return;
    }
    const bool was_busy = busy();
    if (!was_busy) {
      watcher.busy_period_started(now_);
      now_ = reported_until_ = 0;
    }
    entrance_.schedule_arrival(now_, variates);
    lines_[k].customers.push_back({now_, arrival.volume});
    needing_server_ |= bit(k);
    watcher.admitted(k, {now_, arrival.volume}, entrance_.present(k));

    if (k < current_) {
      if (!was_busy || interrupt(variates, watcher)) proceed(variates, watcher);
    } else if (model_->speeds_vary && k == current_ && !switching_) {
      const double work = service_left();
      speed_ = model_->classes[k].speed(entrance_.present(k));
      ends_at_ = now_ + work / speed_;
    }
  }

  /// The work that the first customer of the class is known to need more than.
  [[nodiscard]] double service_age(std::size_t k) const {
    Progress service = lines_[k].service;
    if (serving_share(k) > 0) service.left = service_left();
    return serving_share(k) > 0 || lines_[k].service_interrupted ? service.age() : 0;
  }

  [[nodiscard]] double switch_age(std::size_t k) const {
    if (switching_to(k)) return lines_[k].switchover.drawn - (ends_at_ - now_);
    return lines_[k].switch_interrupted ? lines_[k].switchover.age() : 0;
  }

  /// Between the halves of an arrival: draws every unfinished time anew, as `Progress::redraw`
  /// does, so that a copy shares only its past with the original.
  template <class Beyond>
  void redraw_times(Beyond beyond) {
    for (std::uint64_t rest = needing_server_; rest != 0; rest &= rest - 1) {
      const auto k = static_cast<std::size_t>(std::countr_zero(rest));
      Line& line = lines_[k];
      const bool serving = serving_share(k) > 0;
      if (serving) line.service.left = service_left();
      if (switching_to(k)) line.switchover.left = ends_at_ - now_;
      if (serving || line.service_interrupted) {
        line.service.redraw(model_->classes[k], line.customers.front(), beyond);
      }
      if (switching_to(k) || line.switch_interrupted) {
        line.switchover.redraw(line.switch_source, 0, beyond);
      }
      if (serving) ends_at_ = now_ + line.service.left / speed_;
      if (switching_to(k)) ends_at_ = now_ + line.switchover.left;
    }
  }

 private:
  struct Line {
    Ring<Customer> customers;
    Progress service;
    Progress switchover;
    Source switch_source = 0;
    bool service_interrupted = false;
    bool switch_interrupted = false;
    /// Under `loss`: the service cycle of the lost customer lasts until the server is back.
    bool customer_lost = false;
  };

  static std::uint64_t bit(std::size_t k) { return std::uint64_t{1} << k; }

  [[nodiscard]] std::size_t highest_class() const {
    return std::min(static_cast<std::size_t>(std::countr_zero(needing_server_)),
                    model_->class_count);
  }

  [[nodiscard]] double service_left() const { return (ends_at_ - now_) * speed_; }

  /// False if the rules let the service go on.
  template <class Watcher>
  bool interrupt(Variates& variates, Watcher& watcher) {
    const ServiceRule rule = model_->preemption.service;
    if (!switching_ && rule == ServiceRule::none) return false;
    report_time(watcher);
    Line& line = lines_[current_];
    if (switching_) {
      switching_ = false;
      line.switch_interrupted = true;
      line.switchover.left = ends_at_ - now_;
      watcher.switch_interrupted(current_, now_, line.switchover.left);
      return true;
    }
    line.service.left = service_left();
    watcher.service_interrupted(current_, line.customers.front(), now_, line.service.left);
    if (rule == ServiceRule::loss) {
      const Customer customer = remove_first(variates);
      watcher.lost(current_, customer, now_, entrance_.present(current_));
      line.customer_lost = true;
    } else {
      line.service_interrupted = true;
    }
    return true;
  }

  Customer remove_first(Variates& variates) {
    const Customer customer = lines_[current_].customers.pop_front();
    entrance_.release(current_, customer, now_, variates);
    return customer;
  }

  template <class Watcher>
  void end_service(Variates& variates, Watcher& watcher) {
    const Customer customer = remove_first(variates);
    watcher.served(current_, customer, now_, entrance_.present(current_));
    end_service_cycle(watcher);
  }

  template <class Watcher>
  void end_service_cycle(Watcher& watcher) {
    watcher.service_cycle_ended(current_, now_);
    if (!lines_[current_].customers.empty()) return;
    needing_server_ &= ~bit(current_);
    watcher.class_cleared(current_, highest_class(), now_);
  }

  template <class Watcher>
  void face_current(Watcher& watcher) {
    facing_ = last_faced_ = current_;
    if (Line& line = lines_[current_]; line.customer_lost) {
      line.customer_lost = false;
      end_service_cycle(watcher);
    }
  }

  /// Starts whatever the free server does next.
  template <class Watcher>
  void proceed(Variates& variates, Watcher& watcher) {
    while (busy()) {
      current_ = highest_class();
      if (model_->classes[current_].has_switchover && current_ != facing_) {
        start_switch(variates, watcher);
        return;
      }
      face_current(watcher);
      if ((needing_server_ & bit(current_)) != 0) {
        start_service(variates, watcher);
        return;
      }
    }
    current_ = facing_ = last_faced_ = model_->class_count;
    ends_at_ = never;
    watcher.busy_period_ended(now_);
  }

  template <class Watcher>
  void start_switch(Variates& variates, Watcher& watcher) {
    Line& line = lines_[current_];
    const bool resumes = model_->preemption.switchover == SwitchRule::resume;
    const Attempt later_attempt = resumes ? Attempt::resumed : Attempt::repeated;
    const Attempt attempt = line.switch_interrupted ? later_attempt : Attempt::first;
    if (attempt != Attempt::resumed) {
      line.switch_source = model_->classes[current_].switchover[last_faced_];
      line.switchover.drawn = line.switchover.left = variates.draw(line.switch_source);
    }
    line.switch_interrupted = false;
    switching_ = true;
    facing_ = model_->class_count;
    ends_at_ = now_ + line.switchover.left;
    watcher.switch_started(current_, now_, line.switchover.left, attempt);
  }

  template <class Watcher>
  void start_service(Variates& variates, Watcher& watcher) {
    Line& line = lines_[current_];
    const ClassModel& of = model_->classes[current_];
    const Customer& customer = line.customers.front();
    Attempt attempt = Attempt::first;
    if (line.service_interrupted) {
      line.service_interrupted = false;
      attempt = line.service.take_up(model_->preemption.service, of, customer, variates);
    } else {
      const double drawn = draw_service(of, customer, variates);
      line.service = {drawn, drawn};
    }
    const double work = line.service.left;
    if (model_->speeds_vary) {
      speed_ = of.speed(entrance_.present(current_));
      ends_at_ = now_ + work / speed_;
    } else {
      ends_at_ = now_ + work;
    }
    watcher.service_started(current_, customer, now_, work, attempt, entrance_.present(current_));
  }

  const Model* model_;
  Entrance entrance_;
  std::vector<Line> lines_;
  /// A bit for each class that has customers or is owed a switch.
  std::uint64_t needing_server_ = 0;
  // Each of these three is the class count when there is no such class.
  /// Being served or switched to.
  std::size_t current_;
  /// Can be served without a switch. The start of any switch ends that.
  std::size_t facing_;
  std::size_t last_faced_;
  bool switching_ = false;
  double now_ = 0;
  double ends_at_ = never;
  double reported_until_ = 0;
  double speed_ = 1;
};

}  // namespace switchq::sim

// One server with priorities and switchovers.
#pragma once

#include <utility>
#include <vector>

#include "engine/class_set.hpp"
#include "engine/entrance.hpp"
#include "engine/job.hpp"
#include "engine/ring.hpp"

namespace switchq::sim {

/// Only two events can be due, an arrival and the end of what the server is doing, so there is no
/// event list. At one instant the end goes first. A copy is an independent system in the same
/// state.
template <Scope Covers>
class BasicSingleServer {
 public:
  BasicSingleServer(const Model& model, Variates& variates)
      : model_(&model),
        entrance_(model, variates),
        lines_(model.class_count),
        current_(model.class_count),
        facing_(model.class_count),
        last_faced_(model.class_count) {}

  [[nodiscard]] const auto& entrance() const { return entrance_; }
  [[nodiscard]] double now() const { return now_; }
  [[nodiscard]] bool busy() const { return needing_server_ != 0; }
  [[nodiscard]] bool arrival_is_next() const { return entrance_.next_arrival() < ends_at_; }
  [[nodiscard]] double next_event() const { return std::min(entrance_.next_arrival(), ends_at_); }
  [[nodiscard]] bool switching_to(std::size_t k) const { return switching_ && current_ == k; }
  [[nodiscard]] double serving_share(std::size_t k) const {
    return !switching() && current_ == k ? 1 : 0;
  }

  /// Carries out the next event.
  template <class Watcher>
  void step(Variates& variates, Watcher& watcher) {
    if (arrival_is_next()) {
      receive(await_arrival(variates, watcher), variates, watcher);
      return;
    }
    const double now = now_ = ends_at_;
    const double spent = now - std::exchange(reported_until_, now);
    if (switching()) {
      end_switch(current_, now, spent, variates, watcher);
    } else {
      end_service(current_, now, spent, variates, watcher);
    }
  }

  /// Tells the watcher of the time spent so far on the switch or service in progress.
  template <class Watcher>
  void report_time(Watcher& watcher) {
    if (switching()) {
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
    double now = now_;
    if (!entrance_.admit(arrival)) {
      watcher.refused(k, {now, arrival.volume});
      entrance_.schedule_arrival(now, variates);
      return;
    }
    const std::int64_t present = entrance_.present(k);
    const ClassSet needed_before = needing_server_;
    needing_server_ = needed_before | only(k);
    if (needed_before == 0) {
      watcher.busy_period_started(now);
      now = now_ = reported_until_ = 0;
    }
    entrance_.schedule_arrival(now, variates);
    const auto join_line = [&] {
      lines_[k].customers.push_back({now, arrival.volume});
      watcher.admitted(k, {now, arrival.volume}, present);
    };
    // This branch is a toss-up. Taken early, it costs less when it is mispredicted.
    if (k < current_) {
      join_line();
      if (needed_before == 0 || interrupt(now, variates, watcher)) proceed(now, variates, watcher);
      return;
    }
    join_line();
    if (speeds_vary() && k == current_ && !switching()) {
      set_end_of_service(k, now, service_left(), present);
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
    for (ClassSet rest = needing_server_; rest != 0; rest &= rest - 1) {
      const std::size_t k = highest(rest);
      Line& line = lines_[k];
      const bool serving = serving_share(k) > 0;
      if (serving) line.service.left = service_left();
      if (switching_to(k)) line.switchover.left = ends_at_ - now_;
      if (serving || line.service_interrupted) {
        line.service.redraw(*model_, k, line.customers.front(), beyond);
      }
      if (switching_to(k) || line.switch_interrupted) {
        line.switchover.redraw(line.switch_source, 0, beyond);
      }
      if (serving) ends_at_ = now_ + line.service.left / speed_;
      if (switching_to(k)) ends_at_ = now_ + line.switchover.left;
    }
  }

 private:
  struct alignas(128) Line {
    Ring<Customer> customers;
    Progress service;
    Progress switchover;
    Source switch_source = 0;
    bool service_interrupted = false;
    bool switch_interrupted = false;
    /// Under `loss`: the service cycle of the lost customer lasts until the server is back.
    bool customer_lost = false;
  };

  static constexpr bool textbook = Covers == Scope::textbook;
  static constexpr bool general = Covers == Scope::general;
  [[nodiscard]] bool switching() const { return !textbook && switching_; }
  [[nodiscard]] bool speeds_vary() const { return general && model_->speeds_vary; }
  [[nodiscard]] ServiceRule service_rule() const {
    return textbook ? ServiceRule::resume : model_->preemption.service;
  }

  [[nodiscard]] std::size_t highest_class() const {
    return std::min(highest(needing_server_), model_->class_count);
  }

  [[nodiscard]] double service_left() const { return (ends_at_ - now_) * (general ? speed_ : 1); }

  /// For the first customer of the class.
  double draw_work(std::size_t k, Variates& variates) const {
    if (!general) return variates.draw(service_of(k));
    return draw_service(*model_, k, lines_[k].customers.front(), variates);
  }

  // The class and the time are passed down rather than read from the members: after each store
  // that a watcher makes, the compiler would have to load the members again.

  /// False if the rules let the service go on.
  template <class Watcher>
  bool interrupt(double now, Variates& variates, Watcher& watcher) {
    const ServiceRule rule = service_rule();
    if (!switching() && rule == ServiceRule::none) return false;
    const std::size_t k = current_;
    Line& line = lines_[k];
    report_time(watcher);
    if (switching()) {
      switching_ = false;
      line.switch_interrupted = true;
      line.switchover.left = ends_at_ - now;
      watcher.switch_interrupted(k, now, line.switchover.left);
      return true;
    }
    line.service.left = service_left();
    watcher.service_interrupted(k, line.customers.front(), now, line.service.left);
    if (rule == ServiceRule::loss) {
      const Customer customer = line.customers.pop_front();
      watcher.lost(k, customer, now, entrance_.release(k, customer, now, variates));
      line.customer_lost = true;
    } else {
      line.service_interrupted = true;
    }
    return true;
  }

  template <class Watcher>
  void end_switch(std::size_t k, double now, double spent, Variates& variates, Watcher& watcher) {
    switching_ = false;
    watcher.time_switching(k, spent);
    watcher.switch_ended(k, now);
    if (face(k, now, watcher)) {
      start_service(k, now, variates, watcher);
    } else {
      proceed(now, variates, watcher);
    }
  }

  template <class Watcher>
  void end_service(std::size_t k, double now, double spent, Variates& variates, Watcher& watcher) {
    Line& line = lines_[k];
    const Customer customer = line.customers.pop_front();
    const std::int64_t present = entrance_.release(k, customer, now, variates);
    const auto report_departure = [&] {
      watcher.time_serving(k, spent);
      watcher.served(k, customer, now, present);
    };
    const bool higher_waits = !textbook && (needing_server_ & (only(k) - 1)) != 0;
    if (present == 0 || higher_waits) {
      report_departure();
      end_service_cycle(k, now, watcher);
      proceed(now, variates, watcher);
      return;
    }
    // The server stays with its class. Timing the next service first lets the processor learn which
    // event comes next while the watcher works.
    const double work = draw_work(k, variates);
    line.service = {work, work};
    set_end_of_service(k, now, work, present);
    report_departure();
    watcher.service_cycle_ended(k, now);
    watcher.service_started(k, line.customers.front(), now, work, Attempt::first, present);
  }

  void set_end_of_service(std::size_t k, double now, double work, std::int64_t present) {
    if (speeds_vary()) {
      speed_ = model_->classes[k].speed(present);
      work /= speed_;
    }
    ends_at_ = now + work;
  }

  template <class Watcher>
  void end_service_cycle(std::size_t k, double now, Watcher& watcher) {
    const bool cleared = lines_[k].customers.empty();
    watcher.service_cycle_ended(k, now);
    if (!cleared) return;
    needing_server_ &= ~only(k);
    watcher.class_cleared(k, highest_class(), now);
  }

  /// Returns whether the class has a customer to serve.
  template <class Watcher>
  bool face(std::size_t k, double now, Watcher& watcher) {
    facing_ = last_faced_ = k;
    if (textbook || !lines_[k].customer_lost) return true;
    lines_[k].customer_lost = false;
    end_service_cycle(k, now, watcher);
    return !lines_[k].customers.empty();
  }

  /// Starts whatever the free server does next.
  template <class Watcher>
  void proceed(double now, Variates& variates, Watcher& watcher) {
    while (busy()) {
      const std::size_t k = current_ = highest(needing_server_);
      if (!textbook && model_->classes[k].has_switchover && k != facing_) {
        start_switch(k, now, variates, watcher);
        return;
      }
      if (face(k, now, watcher)) {
        start_service(k, now, variates, watcher);
        return;
      }
    }
    current_ = facing_ = last_faced_ = model_->class_count;
    ends_at_ = never;
    watcher.busy_period_ended(now);
  }

  template <class Watcher>
  void start_switch(std::size_t k, double now, Variates& variates, Watcher& watcher) {
    Line& line = lines_[k];
    const bool resumes = model_->preemption.switchover == SwitchRule::resume;
    const Attempt later_attempt = resumes ? Attempt::resumed : Attempt::repeated;
    const Attempt attempt = line.switch_interrupted ? later_attempt : Attempt::first;
    if (attempt != Attempt::resumed) {
      line.switch_source = general ? model_->switchover(k, last_faced_) : usual_switchover_of(k);
      line.switchover.drawn = line.switchover.left = variates.draw(line.switch_source);
    }
    line.switch_interrupted = false;
    switching_ = true;
    facing_ = model_->class_count;
    ends_at_ = now + line.switchover.left;
    watcher.switch_started(k, now, line.switchover.left, attempt);
  }

  template <class Watcher>
  void start_service(std::size_t k, double now, Variates& variates, Watcher& watcher) {
    Line& line = lines_[k];
    const std::int64_t present = entrance_.present(k);
    Attempt attempt = Attempt::first;
    if (line.service_interrupted) {
      line.service_interrupted = false;
      attempt = line.service.take_up(service_rule(), *model_, k, line.customers.front(), variates);
    } else {
      const double drawn = draw_work(k, variates);
      line.service = {drawn, drawn};
    }
    const double work = line.service.left;
    set_end_of_service(k, now, work, present);
    watcher.service_started(k, line.customers.front(), now, work, attempt, present);
  }

  const Model* model_;
  BasicEntrance<Covers> entrance_;
  std::vector<Line> lines_;
  /// Those that have customers or are owed a switch.
  ClassSet needing_server_ = 0;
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

using SingleServer = BasicSingleServer<Scope::general>;

}  // namespace switchq::sim

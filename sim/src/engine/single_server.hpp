// One server with priorities or one line, and switchovers: the state, and what can be asked of it.
// single_server_events.hpp has the rules.
#pragma once

#include <algorithm>
#include <vector>

#include "engine/class_set.hpp"
#include "engine/job.hpp"
#include "engine/queues.hpp"

namespace switchq::sim {

/// Three events can be due: the end of what the server is doing, a timer and an arrival. So there
/// is no event list. A copy is an independent system in the same state.
class SingleServer {
 public:
  /// An empty system. Its server faces no class, or the one that `idle` has it switch to.
  SingleServer(const Model& model, Variates& variates)
      : model_(&model),
        queues_(model, variates),
        classes_(model.class_count),
        current_(no_class()),
        facing_(model.idle == IdleRule::switch_to ? model.resting_class : no_class()),
        last_faced_(facing_) {}

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Entrance& entrance() const { return queues_.entrance(); }
  /// As `Queues::room_for`.
  [[nodiscard]] double room_for(std::size_t k) const { return queues_.room_for(k); }

  [[nodiscard]] double now() const { return now_; }
  [[nodiscard]] bool arrival_is_next() const { return entrance().next_arrival() < next_other(); }
  [[nodiscard]] double next_event() const {
    return std::min(entrance().next_arrival(), next_other());
  }

  /// Within a busy period.
  [[nodiscard]] bool busy() const { return needing_server_ != 0; }
  /// Neither busy nor switching ahead.
  [[nodiscard]] bool idle() const { return current_ == no_class(); }
  [[nodiscard]] bool at_rest() const { return idle() && facing_ == model_->resting_class; }
  [[nodiscard]] bool switching_to(std::size_t k) const { return switching_ && current_ == k; }
  [[nodiscard]] double serving_share(std::size_t k) const { return serving(k) ? 1 : 0; }

  /// Carries out the next event.
  template <class Watcher>
  void step(Variates& variates, Watcher& watcher);

  /// The first half of a step that is an arrival. `receive` is the second.
  template <class Watcher>
  Arrival await_arrival(Variates& variates, Watcher& /*watcher*/) {
    now_ = entrance().time_of_arrival(now_);
    return queues_.entrance().draw_arrival(variates);
  }

  template <class Watcher>
  void receive(const Arrival& arrival, Variates& variates, Watcher& watcher);

  /// Tells the watcher of the time spent so far on the switch or service in progress.
  template <class Watcher>
  void report_time(Watcher& watcher);

  /// The work that the first customer of the class is known to need more than.
  [[nodiscard]] double service_age(std::size_t k) const {
    Progress service = classes_[k].service;
    if (serving(k)) service.left = service_left();
    return has_begun(k) ? service.age() : 0;
  }

  [[nodiscard]] double switch_age(std::size_t k) const {
    if (switching_to(k)) return classes_[k].switchover.drawn - (ends_at_ - now_);
    return classes_[k].switch_interrupted ? classes_[k].switchover.age() : 0;
  }

  /// Of the services and switches that have been drawn and will go on.
  [[nodiscard]] double work_left() const {
    if (idle()) return 0;
    const bool keeps_services = service_rule() != ServiceRule::repeat;
    const bool keeps_switches = model_->preemption.switchover == SwitchRule::resume;
    double left = switching_ ? ends_at_ - now_ : service_left();
    for (ClassSet rest = needing_server_; rest != 0; rest &= rest - 1) {
      const OfClass& of = classes_[highest(rest)];
      if (of.service_interrupted && keeps_services) left += of.service.left;
      if (of.switch_interrupted && keeps_switches) left += of.switchover.left;
    }
    return left;
  }

  /// Draws every unfinished time anew, between two steps or between the halves of an arrival.
  void redraw_times(Redraw& redraw) {
    queues_.redraw_times(now_, redraw);
    for (ClassSet rest = needing_server_ | (switching_ ? only(current_) : 0); rest != 0;
         rest &= rest - 1) {
      const std::size_t k = highest(rest);
      OfClass& of = classes_[k];
      if (serving(k)) of.service.left = service_left();
      if (switching_to(k)) of.switchover.left = ends_at_ - now_;
      if (has_begun(k)) of.service.redraw_service(*model_, k, of.customer, now_, redraw);
      if (switching_to(k) || of.switch_interrupted) {
        of.switchover.redraw_switch(of.switch_source, now_, redraw);
      }
      if (serving(k)) ends_at_ = now_ + of.service.left / speed_;
      if (switching_to(k)) ends_at_ = now_ + of.switchover.left;
    }
  }

  /// What is wrong with the state, or null.
  [[nodiscard]] const char* broken_invariant() const {
    const bool preempts = !fifo() && (switching_ || service_rule() != ServiceRule::none);
    for (std::size_t k = 0; k < classes_.size(); ++k) {
      const auto waiting = static_cast<std::int64_t>(queues_.line(k).size());
      if (entrance().present(k) != waiting + (has_begun(k) ? 1 : 0)) return "a customer is missing";
      if (!has_work(k)) {
        if (classes_[k].switch_interrupted) return "a switch waits for an empty class";
        if (busy() && current_ == k) return "the server works for an empty class";
      } else if ((needing_server_ & only(k)) == 0 || idle()) {
        return "the server overlooks a class";
      } else if (preempts && k < current_) {
        return "a class waits for a lower one";
      }
    }
    if (!idle() && !switching_ && facing_ != current_) return "a class is served without a switch";
    return nullptr;
  }

 private:
  // A size that is a power of two makes indexing a shift.
  struct alignas(128) OfClass {
    /// The one whose service has begun, if any.
    Customer customer;
    Progress service;
    Progress switchover;
    Source switch_source = 0;
    bool service_interrupted = false;
    bool switch_interrupted = false;
    /// Under `loss`: the service cycle of the lost customer lasts until the server is back.
    bool switch_owed = false;
  };

  [[nodiscard]] bool fifo() const { return model_->fifo; }
  [[nodiscard]] ServiceRule service_rule() const { return model_->preemption.service; }
  [[nodiscard]] std::size_t no_class() const { return model_->class_count; }

  [[nodiscard]] double next_other() const { return std::min(ends_at_, queues_.timer_due()); }
  [[nodiscard]] bool serving(std::size_t k) const { return !switching_ && current_ == k; }
  [[nodiscard]] double service_left() const { return (ends_at_ - now_) * speed_; }
  [[nodiscard]] bool has_begun(std::size_t k) const {
    return serving(k) || classes_[k].service_interrupted;
  }
  [[nodiscard]] bool has_work(std::size_t k) const {
    return entrance().present(k) > 0 || classes_[k].switch_owed;
  }

  // The class and the time are passed down rather than read from the members: after each store
  // that a watcher makes, the compiler would have to load the members again.

  template <class Watcher>
  void start_busy_period(std::size_t k, Watcher& watcher);
  template <class Watcher>
  bool interrupt(double now, Variates& variates, Watcher& watcher);
  template <class Watcher>
  void fire_timer(Variates& variates, Watcher& watcher);
  template <class Watcher>
  void drop_needless_switches(ClassSet classes, Watcher& watcher);
  template <class Watcher>
  void drop_current_switch(Watcher& watcher);
  template <class Watcher>
  void end_switch(std::size_t k, double now, Variates& variates, Watcher& watcher);
  template <class Watcher>
  void end_service(std::size_t k, double now, Variates& variates, Watcher& watcher);
  template <class Watcher>
  void face(std::size_t k, double now, Watcher& watcher);
  template <class Watcher>
  void clear(std::size_t k, double now, Watcher& watcher);
  template <class Watcher>
  std::size_t next_class(double now, Watcher& watcher);
  template <class Watcher>
  void proceed(double now, Variates& variates, Watcher& watcher);
  template <class Watcher>
  void fall_idle(double now, Variates& variates, Watcher& watcher);
  template <class Watcher>
  void start_switch(std::size_t k, double now, Variates& variates, Watcher& watcher);
  template <class Watcher>
  void start_service(std::size_t k, double now, Variates& variates, Watcher& watcher);
  double take_next_customer(std::size_t k, Variates& variates);
  void set_end_of_service(std::size_t k, double now, double work);
  void follow_speed(ClassSet changed, double now);

  const Model* model_;
  Queues queues_;
  std::vector<OfClass> classes_;
  /// The classes that have had work since the server last found them empty.
  ClassSet needing_server_ = 0;
  // Each of these three may be `no_class()`.
  /// Being served or switched to.
  std::size_t current_;
  /// Can be served without a switch. The start of any switch ends that.
  std::size_t facing_;
  /// The end of the latest finished switch, which `switchover_from` goes by.
  std::size_t last_faced_;
  bool switching_ = false;
  double now_ = 0;
  double ends_at_ = never;
  double reported_until_ = 0;
  double speed_ = 1;
};

}  // namespace switchq::sim

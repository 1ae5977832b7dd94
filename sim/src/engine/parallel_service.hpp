// Several servers, and processor sharing: many customers in service at once.
#pragma once

#include <algorithm>
#include <vector>

#include "engine/class_set.hpp"
#include "engine/in_service.hpp"
#include "engine/invariants.hpp"
#include "engine/job.hpp"
#include "engine/queues.hpp"

namespace switchq::sim {

/// All customers of a class who are in service advance at one speed, so each class keeps a clock of
/// work done, and a change of speed touches no job. It has the interface of `SingleServer`.
class ParallelService {
 public:
  ParallelService(const Model& model, Variates& variates)
      : model_(&model),
        queues_(model, variates),
        classes_(model.class_count),
        free_servers_(all_servers()) {}

  [[nodiscard]] const Model& model() const { return *model_; }
  [[nodiscard]] const Entrance& entrance() const { return queues_.entrance(); }
  [[nodiscard]] double room_for(std::size_t k) const { return queues_.room_for(k); }

  [[nodiscard]] double now() const { return now_; }
  [[nodiscard]] bool arrival_is_next() const { return entrance().next_arrival() < next_other(); }
  [[nodiscard]] double next_event() const {
    return std::min(entrance().next_arrival(), next_other());
  }

  [[nodiscard]] bool busy() const { return being_served_ != 0; }
  [[nodiscard]] bool idle() const { return !busy(); }
  [[nodiscard]] bool at_rest() const { return idle(); }
  [[nodiscard]] static bool switching_to(std::size_t /*k*/) { return false; }
  [[nodiscard]] double serving_share(std::size_t k) const {
    return static_cast<double>(classes_[k].in_service.size()) * share_of_one_;
  }

  template <class Watcher>
  void step(Variates& variates, Watcher& watcher) {
    if (arrival_is_next()) {
      arrive(await_arrival(variates, watcher), variates, watcher);
    } else if (queues_.timer_due() < ends_at_) {
      advance_to(queues_.time_of_timer(now_), watcher);
      note_who_waits(queues_.fire_timer(now_, variates, watcher));
    } else {
      advance_to(ends_at_, watcher);
      end_service(variates, watcher);
    }
    find_next_end();
    check_invariants<Watcher>(*this);
  }

  template <class Watcher>
  Arrival await_arrival(Variates& variates, Watcher& watcher) {
    advance_to(entrance().time_of_arrival(now_), watcher);
    return queues_.entrance().draw_arrival(variates);
  }

  template <class Watcher>
  void receive(const Arrival& arrival, Variates& variates, Watcher& watcher) {
    arrive(arrival, variates, watcher);
    find_next_end();
  }

  /// Time is reported at every event, so none is left over.
  template <class Watcher>
  void report_time(Watcher& /*watcher*/) {}

  /// Of the customer in service who started first or, failing that, of the next to go on.
  [[nodiscard]] double service_age(std::size_t k) const;
  [[nodiscard]] static double switch_age(std::size_t /*k*/) { return 0; }
  void redraw_times(Redraw& redraw);
  [[nodiscard]] const char* broken_invariant() const;

 private:
  struct Interrupted {
    Customer customer;
    Progress service;
  };

  struct OfClass {
    InService in_service;
    /// The last goes on first, since it began before the others.
    std::vector<Interrupted> interrupted;
    double work_clock = 0;
    double speed = 1;
  };

  [[nodiscard]] std::int64_t all_servers() const {
    return model_->processor_sharing ? unlimited_servers : model_->servers;
  }
  [[nodiscard]] double next_other() const { return std::min(ends_at_, queues_.timer_due()); }

  template <class Watcher>
  void advance_to(double time, Watcher& watcher) {
    for (ClassSet rest = being_served_; rest != 0; rest &= rest - 1) {
      const std::size_t k = highest(rest);
      classes_[k].work_clock += (time - now_) * classes_[k].speed;
      watcher.time_serving(k, (time - now_) * serving_share(k));
    }
    now_ = time;
  }

  void find_next_end() {
    const std::int64_t sharers = model_->processor_sharing ? entrance().present() : model_->servers;
    share_of_one_ = 1 / static_cast<double>(std::max<std::int64_t>(sharers, 1));
    ends_at_ = never;
    for (ClassSet rest = being_served_; rest != 0; rest &= rest - 1) {
      const std::size_t k = highest(rest);
      OfClass& of = classes_[k];
      of.speed = model_->classes[k].speed(entrance().present(k));
      if (model_->processor_sharing) of.speed *= share_of_one_;
      const double work = std::max(0.0, of.in_service.first_done_at() - of.work_clock);
      if (const double end = now_ + work / of.speed; end < ends_at_) {
        ends_at_ = end;
        ending_class_ = k;
      }
    }
  }

  /// For classes whose waiting customers have become fewer.
  void note_who_waits(ClassSet classes) {
    for (; classes != 0; classes &= classes - 1) {
      const std::size_t k = highest(classes);
      if (queues_.line(k).empty() && classes_[k].interrupted.empty()) kept_waiting_ &= ~only(k);
    }
  }

  template <class Watcher>
  void arrive(const Arrival& arrival, Variates& variates, Watcher& watcher) {
    const std::size_t k = arrival.customer_class;
    const auto admission = queues_.admit(arrival, now_, variates, watcher);
    if (!admission.granted) return;
    note_who_waits(admission.displaced);
    if (!busy()) {
      queues_.restart_clock(now_, watcher);
      now_ = 0;
    }
    queues_.entrance().schedule_arrival(now_, variates);
    queues_.join(arrival, now_, watcher);
    kept_waiting_ |= only(k);
    if (free_servers_ == 0 && model_->preemption.service != ServiceRule::none &&
        k < lowest(being_served_)) {
      interrupt(lowest(being_served_), variates, watcher);
    }
    if (free_servers_ > 0) start_service(variates, watcher);
    queues_.start_patience(k, now_, variates);
  }

  template <class Watcher>
  void interrupt(std::size_t k, Variates& variates, Watcher& watcher) {
    OfClass& of = classes_[k];
    const InService::Job job = of.in_service.take_last_started();
    const Progress service = job.progress(of.work_clock);
    free_server_of(k);
    watcher.service_interrupted(k, job.customer, now_, service.left);
    if (model_->preemption.service == ServiceRule::loss) {
      watcher.lost(k, job.customer, now_, release(k, job.customer, variates));
    } else {
      of.interrupted.push_back({job.customer, service});
      kept_waiting_ |= only(k);
    }
  }

  template <class Watcher>
  void end_service(Variates& variates, Watcher& watcher) {
    const std::size_t k = ending_class_;
    const Customer customer = classes_[k].in_service.take_first_done().customer;
    free_server_of(k);
    watcher.served(k, customer, now_, release(k, customer, variates));
    if (kept_waiting_ != 0) start_service(variates, watcher);
    if (!busy()) watcher.busy_period_ended(now_);
  }

  std::int64_t release(std::size_t k, const Customer& customer, Variates& variates) {
    return queues_.entrance().release(k, customer, now_, variates);
  }

  void free_server_of(std::size_t k) {
    ++free_servers_;
    if (!classes_[k].in_service.empty()) return;
    being_served_ &= ~only(k);
    classes_[k].work_clock = 0;
  }

  template <class Watcher>
  void start_service(Variates& variates, Watcher& watcher) {
    const std::size_t k =
        model_->fifo ? queues_.longest_waiting(kept_waiting_) : highest(kept_waiting_);
    OfClass& of = classes_[k];
    Customer customer;
    Progress service;
    Attempt attempt = Attempt::first;
    if (of.interrupted.empty()) {
      queues_.take_first(k, customer);
      service.drawn = service.left = draw_service(*model_, k, customer, variates);
    } else {
      customer = of.interrupted.back().customer;
      service = of.interrupted.back().service;
      of.interrupted.pop_back();
      attempt = service.take_up(model_->preemption.service, *model_, k, customer, variates);
    }
    note_who_waits(only(k));
    of.in_service.add({customer, service.drawn, of.work_clock + service.left, service.outlasted});
    being_served_ |= only(k);
    --free_servers_;
    watcher.service_started(k, customer, now_, service.left, attempt, entrance().present(k));
  }

  const Model* model_;
  Queues queues_;
  std::vector<OfClass> classes_;
  std::int64_t free_servers_;
  // The classes with a customer in that state.
  ClassSet being_served_ = 0;
  ClassSet kept_waiting_ = 0;
  /// The share of the serving capacity that one customer in service has.
  double share_of_one_ = 0;
  double now_ = 0;
  double ends_at_ = never;
  std::size_t ending_class_ = 0;
};

}  // namespace switchq::sim

// Several servers with priorities, and processor sharing: many customers in service at once.
#pragma once

#include <vector>

#include "engine/class_set.hpp"
#include "engine/entrance.hpp"
#include "engine/in_service.hpp"
#include "engine/job.hpp"
#include "engine/ring.hpp"

namespace switchq::sim {

/// All customers of a class who are in service advance at one speed, so each class keeps a clock of
/// work done, and a change of speed touches no job. It has the interface of `SingleServer`.
class ParallelService {
 public:
  ParallelService(const Model& model, Variates& variates)
      : model_(&model),
        entrance_(model, variates),
        lines_(model.class_count),
        free_servers_(model.processor_sharing ? no_limit : model.servers) {}

  [[nodiscard]] const Entrance& entrance() const { return entrance_; }
  [[nodiscard]] double now() const { return now_; }
  [[nodiscard]] bool busy() const { return entrance_.present() > 0; }
  [[nodiscard]] bool arrival_is_next() const { return entrance_.next_arrival() < ends_at_; }
  [[nodiscard]] double next_event() const { return std::min(entrance_.next_arrival(), ends_at_); }
  [[nodiscard]] static bool switching_to(std::size_t /*k*/) { return false; }
  [[nodiscard]] double serving_share(std::size_t k) const {
    return static_cast<double>(lines_[k].in_service.size()) * share_of_one_;
  }

  template <class Watcher>
  void step(Variates& variates, Watcher& watcher) {
    const bool arrival = arrival_is_next();
    advance_to(next_event(), watcher);
    if (arrival) {
      arrive(entrance_.draw_arrival(variates), variates, watcher);
    } else {
      end_service(variates, watcher);
    }
    find_next_end();
  }

  /// Time is reported at every event, so none is left over.
  template <class Watcher>
  void report_time(Watcher& /*watcher*/) {}

  template <class Watcher>
  Arrival await_arrival(Variates& variates, Watcher& watcher) {
    advance_to(entrance_.next_arrival(), watcher);
    return entrance_.draw_arrival(variates);
  }

  template <class Watcher>
  void receive(const Arrival& arrival, Variates& variates, Watcher& watcher) {
    arrive(arrival, variates, watcher);
    find_next_end();
  }

  /// Of the customer in service who started first or, failing that, of the first in line.
  [[nodiscard]] double service_age(std::size_t k) const {
    const Line& line = lines_[k];
    if (!line.in_service.empty()) {
      return line.in_service.first_started().progress(line.work_clock).age();
    }
    return line.waiting.empty() ? 0 : line.waiting.front().service.age();
  }

  [[nodiscard]] static double switch_age(std::size_t /*k*/) { return 0; }

  template <class Beyond>
  void redraw_times(Beyond beyond) {
    for (ClassSet rest = being_served_ | kept_waiting_; rest != 0; rest &= rest - 1) {
      const std::size_t k = highest(rest);
      Line& line = lines_[k];
      line.in_service.revise([&](InService::Job& job) {
        Progress service = job.progress(line.work_clock);
        service.redraw(*model_, k, job.customer, beyond);
        job.drawn = service.drawn;
        job.done_at = line.work_clock + service.left;
      });
      for (std::size_t i = 0; i < line.waiting.size() && line.waiting[i].interrupted; ++i) {
        line.waiting[i].service.redraw(*model_, k, line.waiting[i].customer, beyond);
      }
    }
  }

 private:
  struct Waiting {
    Customer customer;
    Progress service;
    bool interrupted = false;
  };

  struct Line {
    Ring<Waiting> waiting;
    InService in_service;
    double work_clock = 0;
    double speed = 1;
  };

  template <class Watcher>
  void advance_to(double time, Watcher& watcher) {
    for (ClassSet rest = being_served_; rest != 0; rest &= rest - 1) {
      const std::size_t k = highest(rest);
      lines_[k].work_clock += (time - now_) * lines_[k].speed;
      watcher.time_serving(k, (time - now_) * serving_share(k));
    }
    now_ = time;
  }

  void find_next_end() {
    const std::int64_t sharers = model_->processor_sharing ? entrance_.present() : model_->servers;
    share_of_one_ = 1 / static_cast<double>(std::max<std::int64_t>(sharers, 1));
    ends_at_ = never;
    for (ClassSet rest = being_served_; rest != 0; rest &= rest - 1) {
      const std::size_t k = highest(rest);
      Line& line = lines_[k];
      line.speed = model_->classes[k].speed(entrance_.present(k));
      if (model_->processor_sharing) line.speed *= share_of_one_;
      const double work = std::max(0.0, line.in_service.first_done_at() - line.work_clock);
      if (const double end = now_ + work / line.speed; end < ends_at_) {
        ends_at_ = end;
        ending_class_ = k;
      }
    }
  }

  template <class Watcher>
  void arrive(const Arrival& arrival, Variates& variates, Watcher& watcher) {
    const std::size_t k = arrival.customer_class;
    const bool was_busy = busy();
    const bool admitted = entrance_.admit(arrival);
    if (admitted && !was_busy) {
      watcher.busy_period_started(now_);
      now_ = 0;
    }
    entrance_.schedule_arrival(now_, variates);
    const Customer customer{now_, arrival.volume};
    if (!admitted) {
      watcher.refused(k, customer);
      return;
    }
    watcher.admitted(k, customer, entrance_.present(k));
    lines_[k].waiting.push_back({customer});
    kept_waiting_ |= only(k);
    if (free_servers_ == 0 && model_->preemption.service != ServiceRule::none &&
        k < lowest(being_served_)) {
      interrupt(lowest(being_served_), variates, watcher);
    }
    if (free_servers_ > 0) start_service(variates, watcher);
  }

  template <class Watcher>
  void interrupt(std::size_t k, Variates& variates, Watcher& watcher) {
    Line& line = lines_[k];
    const InService::Job job = line.in_service.take_last_started();
    const Progress service = job.progress(line.work_clock);
    free_server_of(k);
    watcher.service_interrupted(k, job.customer, now_, service.left);
    if (model_->preemption.service == ServiceRule::loss) {
      watcher.lost(k, job.customer, now_, entrance_.release(k, job.customer, now_, variates));
    } else {
      line.waiting.push_front({job.customer, service, true});
      kept_waiting_ |= only(k);
    }
  }

  template <class Watcher>
  void end_service(Variates& variates, Watcher& watcher) {
    const std::size_t k = ending_class_;
    const Customer customer = lines_[k].in_service.take_first_done().customer;
    free_server_of(k);
    watcher.served(k, customer, now_, entrance_.release(k, customer, now_, variates));
    if (kept_waiting_ != 0) start_service(variates, watcher);
    if (!busy()) watcher.busy_period_ended(now_);
  }

  void free_server_of(std::size_t k) {
    ++free_servers_;
    if (!lines_[k].in_service.empty()) return;
    being_served_ &= ~only(k);
    lines_[k].work_clock = 0;
  }

  template <class Watcher>
  void start_service(Variates& variates, Watcher& watcher) {
    const std::size_t k = highest(kept_waiting_);
    Line& line = lines_[k];
    auto [customer, service, interrupted] = line.waiting.pop_front();
    if (line.waiting.empty()) kept_waiting_ &= ~only(k);
    Attempt attempt = Attempt::first;
    if (interrupted) {
      attempt = service.take_up(model_->preemption.service, *model_, k, customer, variates);
    } else {
      service.drawn = service.left = draw_service(*model_, k, customer, variates);
    }
    line.in_service.add(
        {customer, service.drawn, line.work_clock + service.left, service.outlasted});
    being_served_ |= only(k);
    --free_servers_;
    watcher.service_started(k, customer, now_, service.left, attempt, entrance_.present(k));
  }

  const Model* model_;
  Entrance entrance_;
  std::vector<Line> lines_;
  std::int64_t free_servers_;
  // Those with a customer in that state.
  ClassSet being_served_ = 0;
  ClassSet kept_waiting_ = 0;
  /// The share of the serving capacity that one customer in service has.
  double share_of_one_ = 0;
  double now_ = 0;
  double ends_at_ = never;
  std::size_t ending_class_ = 0;
};

}  // namespace switchq::sim

// What one server does at each event, as docs/model.md has it.
#pragma once

#include <utility>

#include "engine/invariants.hpp"
#include "engine/single_server.hpp"

namespace switchq::sim {

template <class Watcher>
void SingleServer::step(Variates& variates, Watcher& watcher) {
  if (arrival_is_next()) {
    receive(await_arrival(variates, watcher), variates, watcher);
  } else if (queues_.timer_due() < ends_at_) {
    fire_timer(variates, watcher);
  } else if (switching_) {
    end_switch(current_, now_ = ends_at_, variates, watcher);
  } else {
    end_service(current_, now_ = ends_at_, variates, watcher);
  }
  check_invariants<Watcher>(*this);
}

template <class Watcher>
void SingleServer::report_time(Watcher& watcher) {
  const double spent = now_ - std::exchange(reported_until_, now_);
  if (switching_) {
    watcher.time_switching(current_, spent);
    if (!busy()) watcher.time_switching_ahead(spent);
  } else if (busy()) {
    watcher.time_serving(current_, spent);
  }
}

template <class Watcher>
void SingleServer::receive(const Arrival& arrival, Variates& variates, Watcher& watcher) {
  const std::size_t k = arrival.customer_class;
  const auto admission = queues_.admit(arrival, now_, variates, watcher);
  if (!admission.granted) return;
  if (admission.displaced != 0) drop_needless_switches(admission.displaced, watcher);
  if (!busy()) start_busy_period(k, watcher);
  needing_server_ |= only(k);
  const double now = now_;
  queues_.entrance().schedule_arrival(now, variates);
  // This branch is a toss-up. Taken before the watcher's work, it costs less when mispredicted.
  if (k < current_) {
    queues_.join(arrival, now, watcher);
    if (idle() || interrupt(now, variates, watcher)) proceed(now, variates, watcher);
  } else {
    queues_.join(arrival, now, watcher);
  }
  follow_speed(only(k) | admission.displaced, now);
  queues_.start_patience(k, now, variates);
}

/// A switch made ahead goes on for a customer of its class, and ends for good for any other.
template <class Watcher>
void SingleServer::start_busy_period(std::size_t k, Watcher& watcher) {
  if (switching_to(k)) {
    report_time(watcher);
    ends_at_ -= now_;
  } else if (switching_) {
    drop_current_switch(watcher);
  }
  queues_.restart_clock(now_, watcher);
  now_ = reported_until_ = 0;
}

/// False if the rules let the switch or service go on.
template <class Watcher>
bool SingleServer::interrupt(double now, Variates& variates, Watcher& watcher) {
  if (fifo() || (!switching_ && service_rule() == ServiceRule::none)) return false;
  const std::size_t k = current_;
  OfClass& of = classes_[k];
  report_time(watcher);
  if (switching_) {
    switching_ = false;
    of.switch_interrupted = true;
    of.switchover.left = ends_at_ - now;
    watcher.switch_interrupted(k, now, of.switchover.left);
    return true;
  }
  of.service.left = service_left();
  watcher.service_interrupted(k, of.customer, now, of.service.left);
  if (service_rule() == ServiceRule::loss) {
    watcher.lost(k, of.customer, now, queues_.entrance().release(k, of.customer, now, variates));
    of.switch_owed = true;
  } else {
    of.service_interrupted = true;
  }
  return true;
}

template <class Watcher>
[[gnu::noinline]] void SingleServer::fire_timer(Variates& variates, Watcher& watcher) {
  now_ = queues_.time_of_timer(now_);
  const ClassSet abandoning = queues_.fire_timer(now_, variates, watcher);
  if (abandoning == 0) return;
  drop_needless_switches(abandoning, watcher);
  if (idle()) proceed(now_, variates, watcher);
  follow_speed(abandoning, now_);
}

/// For classes that customers have left without service.
template <class Watcher>
void SingleServer::drop_needless_switches(ClassSet classes, Watcher& watcher) {
  for (; classes != 0; classes &= classes - 1) {
    const std::size_t k = highest(classes);
    if (has_work(k)) continue;
    if (switching_to(k)) drop_current_switch(watcher);
    if (std::exchange(classes_[k].switch_interrupted, false)) watcher.switch_dropped(k, now_);
  }
}

template <class Watcher>
void SingleServer::drop_current_switch(Watcher& watcher) {
  report_time(watcher);
  watcher.switch_dropped(current_, now_);
  switching_ = false;
  current_ = no_class();
}

template <class Watcher>
void SingleServer::end_switch(std::size_t k, double now, Variates& variates, Watcher& watcher) {
  report_time(watcher);
  switching_ = false;
  watcher.switch_ended(k, now);
  const bool was_made_ahead = !busy();
  face(k, now, watcher);
  if (was_made_ahead) {
    fall_idle(now, variates, watcher);
  } else if (entrance().present(k) > 0 && !fifo()) {
    start_service(k, now, variates, watcher);
  } else {
    proceed(now, variates, watcher);
  }
}

template <class Watcher>
void SingleServer::end_service(std::size_t k, double now, Variates& variates, Watcher& watcher) {
  OfClass& of = classes_[k];
  Customer customer;
  copy_members(of.customer, customer);
  const std::int64_t present = queues_.entrance().release(k, customer, now, variates);
  const auto report_departure = [&] {
    watcher.time_serving(k, now - std::exchange(reported_until_, now));
    watcher.served(k, customer, now, present);
    watcher.service_cycle_ended(k, now);
  };
  const bool higher_waits = (needing_server_ & (only(k) - 1)) != 0;
  if (present == 0 || higher_waits || fifo()) {
    report_departure();
    if (present == 0) clear(k, now, watcher);
    proceed(now, variates, watcher);
    return;
  }
  // The server stays with its class. Timing the next service first lets the processor learn which
  // event comes next while the watcher works.
  const double work = take_next_customer(k, variates);
  set_end_of_service(k, now, work);
  report_departure();
  watcher.service_started(k, of.customer, now, work, Attempt::first, present);
}

template <class Watcher>
void SingleServer::face(std::size_t k, double now, Watcher& watcher) {
  facing_ = last_faced_ = k;
  if (!classes_[k].switch_owed) return;
  classes_[k].switch_owed = false;
  watcher.service_cycle_ended(k, now);
  if (entrance().present(k) == 0) clear(k, now, watcher);
}

template <class Watcher>
void SingleServer::clear(std::size_t k, double now, Watcher& watcher) {
  needing_server_ &= ~only(k);
  watcher.class_cleared(k, std::min(highest(needing_server_), no_class()), now);
}

/// The class whose turn it is, or `no_class()`. On the way it clears the classes that abandonment
/// or push-out has emptied.
template <class Watcher>
std::size_t SingleServer::next_class(double now, Watcher& watcher) {
  for (ClassSet rest = needing_server_; rest != 0; rest &= rest - 1) {
    const std::size_t k = highest(rest);
    if (!has_work(k)) {
      clear(k, now, watcher);
    } else if (!fifo()) {
      return k;
    }
  }
  return fifo() && busy() ? queues_.longest_waiting(needing_server_) : no_class();
}

/// Starts whatever the free server does next.
template <class Watcher>
void SingleServer::proceed(double now, Variates& variates, Watcher& watcher) {
  for (std::size_t k = next_class(now, watcher); k != no_class(); k = next_class(now, watcher)) {
    if (model_->classes[k].has_switchover && k != facing_) {
      start_switch(k, now, variates, watcher);
      return;
    }
    face(k, now, watcher);
    if (entrance().present(k) > 0) {
      start_service(k, now, variates, watcher);
      return;
    }
  }
  watcher.busy_period_ended(now);
  fall_idle(now, variates, watcher);
}

template <class Watcher>
void SingleServer::fall_idle(double now, Variates& variates, Watcher& watcher) {
  current_ = no_class();
  ends_at_ = never;
  switch (model_->idle) {
    case IdleRule::reset:
      facing_ = last_faced_ = no_class();
      break;
    case IdleRule::stay:
      break;
    case IdleRule::switch_to:
      if (const std::size_t k = model_->resting_class;
          model_->classes[k].has_switchover && k != facing_) {
        start_switch(k, now, variates, watcher);
      } else {
        face(k, now, watcher);
      }
      break;
  }
}

template <class Watcher>
void SingleServer::start_switch(std::size_t k, double now, Variates& variates, Watcher& watcher) {
  OfClass& of = classes_[k];
  Attempt attempt = !busy() ? Attempt::ahead : Attempt::first;
  if (std::exchange(of.switch_interrupted, false)) {
    const bool resumes = model_->preemption.switchover == SwitchRule::resume;
    attempt = resumes ? Attempt::resumed : Attempt::repeated;
  }
  if (attempt != Attempt::resumed) {
    of.switch_source = model_->switchover(k, last_faced_);
    of.switchover.drawn = of.switchover.left = variates.draw(of.switch_source);
  }
  current_ = k;
  switching_ = true;
  facing_ = no_class();
  ends_at_ = now + of.switchover.left;
  watcher.switch_started(k, now, of.switchover.left, attempt);
}

template <class Watcher>
void SingleServer::start_service(std::size_t k, double now, Variates& variates, Watcher& watcher) {
  OfClass& of = classes_[k];
  Attempt attempt = Attempt::first;
  if (of.service_interrupted) {
    of.service_interrupted = false;
    attempt = of.service.take_up(service_rule(), *model_, k, of.customer, variates);
  } else {
    take_next_customer(k, variates);
  }
  const double work = of.service.left;
  current_ = k;
  set_end_of_service(k, now, work);
  watcher.service_started(k, of.customer, now, work, attempt, entrance().present(k));
}

/// Returns the work that it needs.
inline double SingleServer::take_next_customer(std::size_t k, Variates& variates) {
  OfClass& of = classes_[k];
  queues_.take_first(k, of.customer);
  const double work = draw_service(*model_, k, of.customer, variates);
  of.service = {work, work};
  return work;
}

inline void SingleServer::set_end_of_service(std::size_t k, double now, double work) {
  if (model_->speeds_vary) {
    speed_ = model_->classes[k].speed(entrance().present(k));
    work /= speed_;
  }
  ends_at_ = now + work;
}

/// For classes whose numbers have changed.
inline void SingleServer::follow_speed(ClassSet changed, double now) {
  if (model_->speeds_vary && !idle() && !switching_ && (changed & only(current_)) != 0) {
    set_end_of_service(current_, now, service_left());
  }
}

}  // namespace switchq::sim

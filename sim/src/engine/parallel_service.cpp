#include "engine/parallel_service.hpp"

namespace switchq::sim {

double ParallelService::service_age(std::size_t k) const {
  const OfClass& of = classes_[k];
  if (!of.in_service.empty()) return of.in_service.first_started().progress(of.work_clock).age();
  return of.interrupted.empty() ? 0 : of.interrupted.back().service.age();
}

void ParallelService::redraw_times(Redraw& redraw) {
  queues_.redraw_times(now_, redraw);
  for (ClassSet rest = being_served_ | kept_waiting_; rest != 0; rest &= rest - 1) {
    const std::size_t k = highest(rest);
    OfClass& of = classes_[k];
    of.in_service.revise([&](InService::Job& job) {
      Progress service = job.progress(of.work_clock);
      service.redraw_service(*model_, k, job.customer, now_, redraw);
      job.drawn = service.drawn;
      job.done_at = of.work_clock + service.left;
    });
    for (Interrupted& job : of.interrupted) {
      job.service.redraw_service(*model_, k, job.customer, now_, redraw);
    }
  }
  find_next_end();
}

const char* ParallelService::broken_invariant() const {
  std::int64_t in_service = 0;
  for (std::size_t k = 0; k < classes_.size(); ++k) {
    const OfClass& of = classes_[k];
    const std::size_t waiting = queues_.line(k).size() + of.interrupted.size();
    in_service += static_cast<std::int64_t>(of.in_service.size());
    if (entrance().present(k) != static_cast<std::int64_t>(waiting + of.in_service.size())) {
      return "a customer is missing";
    }
    if ((waiting > 0) != ((kept_waiting_ & only(k)) != 0)) return "the servers overlook a class";
    if (waiting == 0) continue;
    if (free_servers_ > 0) return "a customer waits beside a free server";
    if (model_->preemption.service != ServiceRule::none && k < lowest(being_served_)) {
      return "a class waits for a lower one";
    }
  }
  return in_service == all_servers() - free_servers_ ? nullptr : "a server is missing";
}

}  // namespace switchq::sim

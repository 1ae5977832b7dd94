// How much likelier the history of a busy period is in the true system than in the tilted one.
#pragma once

#include <cmath>
#include <utility>

#include "engine/observer.hpp"
#include "rare/tilt.hpp"

namespace switchq::sim {

/// The ratio covers each service and switch in full from the moment that it is drawn.
class Likelihood {
 public:
  explicit Likelihood(const Tilt& tilt) : tilt_(&tilt) {}

  [[nodiscard]] double log_ratio() const { return log_ratio_; }

  /// The same without the part that tells how long the unfinished times will last. A copy draws
  /// those anew, so only this may decide whether one is made.
  [[nodiscard]] double log_ratio_of_past(double work_left) const {
    return log_ratio_ + tilt_->theta * work_left;
  }

  // An arrival is disclosed in three steps. The gap before a busy period has no bearing on it, and
  // is left out.

  void note_gap_until(double now) {
    log_ratio_ +=
        tilt_->added_rate * (now - std::exchange(last_arrival_, now)) - tilt_->log_rate_factor;
  }

  /// The volume's cumulant is in the class's rate and in the volume's density, and cancels.
  void note_class(std::size_t k) {
    log_ratio_ += tilt_->log_rate_factor - tilt_->cumulants[service_of(k)];
  }

  void note_volume(std::size_t k, double volume) { note_longer_times(work_for(k, volume)); }

  void note_longer_times(double added) { log_ratio_ -= tilt_->theta * added; }

  void service_started(std::size_t k, const Customer& who, double now, double work,
                       Attempt attempt) {
    const double for_volume = work_for(k, who.volume);
    random_part_began_ = now + for_volume;
    if (attempt == Attempt::first || service_rule() == ServiceRule::repeat) {
      note_draw(service_of(k), work - for_volume);
    }
  }

  void service_interrupted(std::size_t k, double now, double left) {
    if (service_rule() == ServiceRule::repeat || service_rule() == ServiceRule::loss) {
      discard(service_of(k), now, left);
    }
  }

  void switch_started(std::size_t k, double now, double work, Attempt attempt) {
    random_part_began_ = now;
    if (attempt != Attempt::resumed) note_draw(usual_switchover_of(k), work);
  }

  void switch_interrupted(std::size_t k, double now, double left) {
    if (tilt_->model.preemption.switchover == SwitchRule::repeat) {
      discard(usual_switchover_of(k), now, left);
    }
  }

 private:
  [[nodiscard]] ServiceRule service_rule() const { return tilt_->model.preemption.service; }

  [[nodiscard]] double work_for(std::size_t k, double volume) const {
    return tilt_->model.classes[k].service_per_volume * volume;
  }

  [[nodiscard]] double log_density_ratio(Source source, double time) const {
    return tilt_->cumulants[source] - tilt_->theta * time;
  }

  void note_draw(Source source, double time) { log_ratio_ += log_density_ratio(source, time); }

  /// Of a time that is thrown away, all that mattered is that it outlasted its age. The ratio of
  /// those chances varies less than that of the densities.
  void discard(Source source, double now, double left) {
    const double age = now - random_part_began_;
    const double true_chance = tilt_->true_model->laws[source]->survival(age);
    // Rounding can carry the age of a constant time to its end.
    if (true_chance == 0) return;
    log_ratio_ += std::log(true_chance / tilt_->model.laws[source]->survival(age)) -
                  log_density_ratio(source, age + left);
  }

  const Tilt* tilt_;
  double log_ratio_ = 0;
  double last_arrival_ = 0;
  /// Of the attempt in progress. The work for a customer's volume counts as done first.
  double random_part_began_ = 0;
};

}  // namespace switchq::sim

#include "engine/timetable.hpp"

#include <algorithm>

namespace switchq::sim {

Timetable::Timetable(const Model& model, Variates& variates) : model_(&model) {
  const auto uniform = [&variates] { return variates.draw(unit_uniform); };
  for (const PhaseChain& chain : model.processes.chains) {
    phases_.push_back(chain.first_phase(uniform()));
    at_.emplace_back();
    stay_in_phase(phases_.size() - 1, 0, variates);
  }
  for (const RenewalProcess& process : model.processes.renewals) {
    const double gap = process.first_gap.draw(uniform);
    gap_starts_.push_back(-uniform() * gap);
    at_.push_back(gap_starts_.back() + gap);
  }
  for (const Log& log : model.processes.logs) {
    rows_.push_back(0);
    rows_left_ += log.size();
    at_.push_back(log.size() > 0 ? log.time(0) : never);
  }
  find_next();
}

void Timetable::tick(double now, Variates& variates) {
  if (next_ < first_renewal()) {
    move_chain(next_, now, variates);
  } else if (next_ < first_log()) {
    renew(next_ - first_renewal(), now, variates);
  } else {
    read_row(next_ - first_log(), now, variates);
  }
  if (!somebody_at_door()) find_next();
}

void Timetable::stay_in_phase(std::size_t chain, double now, Variates& variates) {
  const double mean = model_->processes.chains[chain].mean_stay(phases_[chain]);
  at_[chain] = mean < never ? now + mean * variates.draw(unit_exponential) : never;
}

void Timetable::move_chain(std::size_t chain, double now, Variates& variates) {
  const PhaseChain::Move& move =
      model_->processes.chains[chain].move_from(phases_[chain], variates.draw(unit_uniform));
  phases_[chain] = move.to;
  stay_in_phase(chain, now, variates);
  if (move.brings) bring_to_door(*move.brings, variates);
}

void Timetable::renew(std::size_t renewal, double now, Variates& variates) {
  const std::size_t k = model_->processes.renewals[renewal].customer_class;
  gap_starts_[renewal] = now;
  at_[next_] = now + variates.draw(model_->classes[k].gap);
  bring_to_door(k, variates);
  just_renewed_ = true;
}

void Timetable::read_row(std::size_t log, double now, Variates& variates) {
  const Log& of = model_->processes.logs[log];
  const std::size_t row = row_at_door_ = rows_[log]++;
  --rows_left_;
  if (row + 1 == of.size()) {
    at_[next_] = never;
  } else {
    at_[next_] = of.time(row + 1) == of.time(row) ? now : of.time(row + 1) - epoch_;
  }
  bring_to_door(of.customer_class(), variates);
}

void Timetable::bring_to_door(std::size_t k, Variates& variates) {
  const std::optional<Source>& batch = model_->classes[k].batch;
  at_door_ = batch ? static_cast<std::int64_t>(variates.draw(*batch)) : 1;
  class_at_door_ = k;
  due_ = never;
}

Arrival Timetable::let_in(Variates& variates) {
  just_renewed_ = false;
  if (--at_door_ == 0) find_next();
  const std::size_t k = class_at_door_;
  const LoggedArrivals* log = model_->classes[k].log.get();
  if (log != nullptr && !log->volumes.empty()) return {k, log->volumes[row_at_door_], row_at_door_};
  return {k, model_->has_volumes ? variates.draw(volume_of(k)) : 0, row_at_door_};
}

// Only rows of logs can tie, since every other process starts at a random time.
void Timetable::find_next() {
  due_ = never;
  if (has_ended() || somebody_at_door()) return;
  const std::vector<Log>& logs = model_->processes.logs;
  std::size_t first = logs.size();
  for (std::size_t log = 0; log < logs.size(); ++log) {
    if (rows_[log] == logs[log].size()) continue;
    if (first == logs.size() || logs[log].goes_before(rows_[log], logs[first], rows_[first])) {
      first = log;
    }
  }
  if (first < logs.size()) {
    next_ = first_log() + first;
    due_ = due_as_arrival(at_[next_]) + logs[first].rounding(rows_[first]);
  }
  for (std::size_t process = 0; process < first_log(); ++process) {
    if (const double due = due_as_arrival(at_[process]); due < due_) {
      next_ = process;
      due_ = due;
    }
  }
}

void Timetable::restart_clock(double old_time) {
  epoch_ += old_time;
  for (double& time : at_) time = std::max(0.0, time - old_time);
  for (double& start : gap_starts_) start -= old_time;
  find_next();
}

void Timetable::redraw_times(double now, Redraw& redraw) {
  for (std::size_t chain = 0; chain < phases_.size(); ++chain) {
    stay_in_phase(chain, now, redraw.variates());
  }
  for (std::size_t renewal = 0; renewal < gap_starts_.size(); ++renewal) {
    const Source gap = model_->classes[model_->processes.renewals[renewal].customer_class].gap;
    const double start = gap_starts_[renewal];
    // A gap that has only just begun may still be 0.
    const double length = redraw.beyond(gap, start < now ? now - start : -never, 0);
    at_[first_renewal() + renewal] = std::max(now, start + length);
  }
  find_next();
}

}  // namespace switchq::sim

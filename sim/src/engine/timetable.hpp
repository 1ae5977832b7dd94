// Where the arrival processes other than Poisson stand, and the batch that is at the door.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/model.hpp"
#include "engine/variates.hpp"

namespace switchq::sim {

struct Arrival {
  std::size_t customer_class = 0;
  double volume = 0;
  /// As in `Customer`.
  std::size_t row = 0;
};

/// An event of a process is a tick: a gap runs out, a chain moves, or a row of a log is due. A tick
/// may bring a batch to the door, whose customers then arrive one by one, each as an event of its
/// own. The processes are stationary at time 0.
class Timetable {
 public:
  Timetable(const Model& model, Variates& variates);

  /// When the next tick is due (see clock.hpp); never while somebody is at the door.
  [[nodiscard]] double due() const { return due_; }
  /// When it happens.
  [[nodiscard]] double time() const { return at_[next_]; }
  void tick(double now, Variates& variates);

  [[nodiscard]] bool somebody_at_door() const { return at_door_ > 0; }
  void bring_to_door(std::size_t k, Variates& variates);
  Arrival let_in(Variates& variates);

  /// The last row of the logs has come, which ends all arrivals.
  [[nodiscard]] bool has_ended() const { return rows_left_ == 0 && !rows_.empty(); }

  /// Of an entry of `ArrivalProcesses::chains`.
  [[nodiscard]] std::size_t phase(std::size_t chain) const { return phases_[chain]; }
  /// A renewal process has just brought a batch, of which nobody is in yet.
  [[nodiscard]] bool has_just_renewed() const { return just_renewed_; }

  /// The engine's clock goes from `old_time` back to 0.
  void restart_clock(double old_time);
  void redraw_times(double now, Redraw& redraw);

 private:
  [[nodiscard]] std::size_t first_renewal() const { return phases_.size(); }
  [[nodiscard]] std::size_t first_log() const { return phases_.size() + gap_starts_.size(); }

  void stay_in_phase(std::size_t chain, double now, Variates& variates);
  void move_chain(std::size_t chain, double now, Variates& variates);
  void renew(std::size_t renewal, double now, Variates& variates);
  void read_row(std::size_t log, double now, Variates& variates);
  void find_next();

  const Model* model_;
  /// The next tick of each chain, then of each renewal process, then of each log.
  std::vector<double> at_;
  std::vector<std::size_t> phases_;
  std::vector<double> gap_starts_;
  std::vector<std::size_t> rows_;
  std::size_t rows_left_ = 0;
  /// The time of the logs at which the engine's clock shows 0.
  double epoch_ = 0;
  std::size_t next_ = 0;
  double due_ = never;

  std::int64_t at_door_ = 0;
  std::size_t class_at_door_ = 0;
  std::size_t row_at_door_ = 0;
  bool just_renewed_ = false;
};

}  // namespace switchq::sim

// When the patience of each waiting customer runs out.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/model.hpp"
#include "engine/variates.hpp"
#include "engine/waiting_line.hpp"

namespace switchq::sim {

/// A deadline stays here when its customer stops waiting, and then passes without effect. That is
/// cheaper than finding it at the start of every service.
class Deadlines {
 public:
  struct Deadline {
    double time = 0;
    std::size_t customer_class = 0;
    std::uint64_t number = 0;
  };

  /// Of the first: when it is due (see clock.hpp), and when it happens.
  [[nodiscard]] double due() const { return due_; }
  [[nodiscard]] double time() const { return heap_.front().time; }

  void add(const Deadline& deadline, const std::vector<WaitingLine>& lines);
  Deadline take_first();
  /// For when nobody waits.
  void clear();

  void redraw_times(const Model& model, const std::vector<WaitingLine>& lines, double now,
                    Redraw& redraw);

 private:
  void drop_needless(const std::vector<WaitingLine>& lines);
  void rebuild_heap();
  void note_first();

  std::vector<Deadline> heap_;
  double due_ = never;
  /// Needless deadlines are dropped when the heap has doubled, which bounds its memory.
  std::size_t crowded_at_ = 0;
};

}  // namespace switchq::sim

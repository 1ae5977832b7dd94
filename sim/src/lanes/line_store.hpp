// Where the lanes keep what they know of each customer who is present.
#pragma once

#include <cstddef>
#include <vector>

#include "lanes/step.hpp"

namespace switchq::sim {

/// Each line has a stretch of the store. It moves along it as customers come and leave, with no
/// test for its end, and is moved back between rounds. A stretch grows with its own line alone, so
/// a long queue in one lane costs no memory in the others.
class LineStore {
 public:
  /// Puts empty lines into the state. With `timed`, it keeps when each customer came.
  LineStore(const LaneRules& rules, bool timed, LaneState& state);

  /// Call it before each round, to leave room for the round's arrivals behind every line.
  CustomerStore make_room(LaneState& state);

 private:
  struct Stretch {
    Word begin = 0;
    Word end = 0;
  };

  /// False if some line has outgrown its stretch.
  bool move_back(LaneState& state);
  void lay_out(LaneState& state);

  bool timed_;
  /// The doubles for each customer: 2 with volumes, and otherwise 1 or none.
  Word stride_;
  std::vector<double> entries_;
  /// By class, then by lane.
  std::vector<Stretch> stretches_;
  Word rounds_ = 0;
};

}  // namespace switchq::sim

// The random events in a state, and their rates. rules.hpp says what follows from each.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "common/arrivals.hpp"
#include "markov/model.hpp"
#include "markov/rules.hpp"
#include "markov/state.hpp"

namespace switchq::analytic::markov {

/// What happens to one class per unit time in a state. The names are those of `ClassSums`.
struct Flows {
  double admitted = 0;
  double delayed = 0;
  double refused = 0;
  double served = 0;
  double lost = 0;
  double pushed_out = 0;
  double abandoned = 0;
  double offered_volume = 0;
  double lost_volume = 0;
  /// Turned away only because the room was cut.
  double cut_off = 0;
};

class Transitions {
 public:
  using Visitor = std::function<void(const State& next, double rate)>;

  /// The model must outlive the object.
  explicit Transitions(const Model& model);

  /// An empty system that the chain is sure to come back to.
  [[nodiscard]] State recurrent_state() const;

  /// Visits every transition out of `state`, if there is a visitor, and returns each class's flows.
  const std::vector<Flows>& expand(const State& state, const Visitor& visit = {});

  /// How many outcomes have been worked out so far, as a measure of work.
  [[nodiscard]] std::size_t outcomes() const { return outcomes_; }

 private:
  /// Of the volumes from some index on: their probability, and their part of the mean.
  struct VolumeTail {
    double probability = 0;
    double volume = 0;
  };

  void add_arrivals(const State& state, const Visitor& visit);
  void add_batch(const State& state, std::size_t k, double rate, const Visitor& visit);
  /// One customer arrives. Returns whether it may get in.
  bool offer(const State& state, std::size_t k, double rate, const Visitor& visit);
  void add_services(const State& state, std::size_t k, const Visitor& visit);
  void add_abandonments(const State& state, std::size_t k, const Visitor& visit);
  void add_switch(const State& state, const Visitor& visit);

  /// Draws the first phase of each time that has just started, and visits the outcomes.
  void emit(State& next, double rate, const Visitor& visit);
  void count_casualty(double Flows::*way, Casualty casualty, double rate);

  const Model& model_;
  ArrivalProcess arrivals_;
  std::vector<std::vector<VolumeTail>> volume_tails_;
  std::vector<Flows> flows_;
  std::size_t outcomes_ = 0;
  /// Kept between calls for the sake of their memory.
  State at_arrival_;
  State next_;
};

}  // namespace switchq::analytic::markov

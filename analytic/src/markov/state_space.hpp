// The states that can be reached from the idle system.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <switchq/solve.hpp>

#include "markov/chain.hpp"
#include "markov/rules.hpp"

namespace switchq::analytic::markov {

inline constexpr double state_limit = 500'000;

/// Numbers states in the order in which they are first seen.
class StateIndex {
 public:
  explicit StateIndex(std::size_t classes) : classes_(classes), slots_(64, -1) {}

  [[nodiscard]] std::size_t size() const { return servers_.size(); }
  int number_of(const State& state);
  void read(std::size_t number, State& state) const;

 private:
  [[nodiscard]] std::size_t slot_of(const ServerState& server, const ClassState* classes) const;

  std::size_t classes_;
  std::vector<ServerState> servers_;
  std::vector<ClassState> class_states_;
  /// An open-addressed table of numbers, at most half full.
  std::vector<int> slots_;
};

struct StateSpace {
  StateIndex states;
  Chain chain;
  /// The rate at which the idle system enters each state.
  std::vector<double> entry_rates;
  /// Why the chain is incomplete; empty if it is whole.
  std::string failure;
};

StateSpace explore(Rules& rules, const SolveOptions& options);

/// Counts the states without building them.
struct StateCount {
  /// May include some that cannot be reached.
  double states = 0;
  /// The count was cut short above `state_limit`.
  bool is_lower_bound = false;
};

/// For a bounded system with phase-type times and volumes on finitely many values.
StateCount count_states(const Scenario& scenario);

}  // namespace switchq::analytic::markov

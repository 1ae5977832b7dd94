// A state of the chain: all that the future of the system depends on.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "markov/line.hpp"

namespace switchq::analytic::markov {

/// A class is served in order of arrival, so its three lines follow each other in that order.
struct ClassState {
  Line serving;
  Line interrupted;
  /// Those whose service has not begun.
  Line waiting;
  /// Of the switch to this class, under way or interrupted.
  std::uint32_t switch_phase = unset;
  /// Under the `loss` rule the server must switch back, even if the class is empty.
  bool is_owed_switch = false;

  [[nodiscard]] std::size_t present() const {
    return serving.size() + interrupted.size() + waiting.size();
  }
  [[nodiscard]] bool needs_server() const { return present() > 0 || is_owed_switch; }

  auto operator<=>(const ClassState&) const = default;
};

/// Classes, as the one server of a system with switchovers relates to them.
struct ServerState {
  std::uint32_t facing = unset;
  std::uint32_t switching_to = unset;
  /// The one that it last finished switching to; set only where `switchover_from` asks.
  std::uint32_t last_faced = unset;
  auto operator<=>(const ServerState&) const = default;
};

struct State {
  std::uint32_t arrival_phase = 0;
  ServerState server;
  std::vector<ClassState> classes;

  /// Whether a busy period is on.
  [[nodiscard]] bool is_busy() const {
    return std::ranges::any_of(classes, &ClassState::needs_server);
  }

  auto operator<=>(const State&) const = default;
};

/// Numbers states in the order in which they are first seen, and stores them packed.
class StateIndex {
 public:
  explicit StateIndex(std::size_t classes) : classes_(classes) {}

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  int number_of(const State& state);
  void read(std::size_t number, State& state) const;

 private:
  /// The slot that has the state with the words from `first` to `end`, or is free for it.
  [[nodiscard]] std::size_t slot_of(std::size_t first, std::size_t end) const;

  std::size_t classes_;
  std::vector<std::uint32_t> words_;
  /// Where each state starts in `words_`, and where the last one ends.
  std::vector<std::size_t> starts_ = {0};
  /// An open-addressed table of numbers, at most half full.
  std::vector<int> slots_ = std::vector<int>(64, -1);
};

}  // namespace switchq::analytic::markov

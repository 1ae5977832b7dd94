// The states of the system and the transitions between them, as docs/model.md describes them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include <switchq/scenario.hpp>

#include "markov/queues.hpp"

namespace switchq::analytic::markov {

/// A phase or class that is not set.
inline constexpr std::uint32_t unset = ~std::uint32_t{0};

struct ClassState {
  QueueId queue = 0;
  /// One server: the phase of the service in progress or frozen. Several servers under `none`: the
  /// number in service.
  std::uint32_t service = unset;
  /// The phase of the switch to this class that is in progress or frozen.
  std::uint32_t switch_phase = unset;
  /// The class is empty, but the server must still switch back to it.
  bool is_owed_switch = false;
  bool operator==(const ClassState&) const = default;
};

struct ServerState {
  /// The class that the one server is switching to or serving.
  std::uint32_t active = unset;
  /// The class that it last finished switching to; set only where `switchover_from` asks.
  std::uint32_t last_faced = unset;
  bool is_serving = false;
  bool operator==(const ServerState&) const = default;
};

/// Only the idle system has every member at its default.
struct State {
  ServerState server;
  std::vector<ClassState> classes;
  bool operator==(const State&) const = default;
};

/// What one class does in a state: rates of customers, and shares of the serving capacity.
struct Activity {
  double admitted = 0;
  double refused = 0;
  double served = 0;
  double lost = 0;
  double serving = 0;
  double switching = 0;
};

/// Arrivals and admission. The servers' part is left to a subclass.
class Rules {
 public:
  using Visitor = std::function<void(const State& next, double rate)>;

  explicit Rules(const Scenario& scenario);
  virtual ~Rules() = default;

  /// Visits every transition out of `state`, and returns what each class does there.
  const std::vector<Activity>& expand(const State& state, const Visitor& visit);

  [[nodiscard]] State idle() const { return {{}, std::vector<ClassState>(queues_.size())}; }
  [[nodiscard]] std::size_t present(const State& state, std::size_t k) const {
    return queues_[k].length(state.classes[k].queue);
  }
  [[nodiscard]] std::size_t present(const State& state) const;
  [[nodiscard]] double held_volume(const State& state) const;
  [[nodiscard]] std::size_t queue_steps() const;

 protected:
  /// The customer of class k has just joined its queue in `next`, which may be changed at will.
  virtual void admit(State& next, std::size_t k, double rate) = 0;
  /// The transitions that are not arrivals.
  virtual void work(const State& state) = 0;

  void emit(const State& next, double rate) const { (*visit_)(next, rate); }
  void remove(State& state, std::size_t k, std::size_t position);
  [[nodiscard]] bool are_alike(std::size_t k) const { return queues_[k].are_alike(); }
  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  Activity& activity(std::size_t k) { return activities_[k]; }

 private:
  struct Volumes {
    std::vector<Atom> atoms;
    /// The probability of each atom and all larger ones, and a last 0.
    std::vector<double> from;
    bool can_enter = true;
  };

  void arrive(const State& state, std::size_t k, std::size_t total, double held);

  const Scenario& scenario_;
  std::vector<Volumes> volumes_;
  std::vector<Queues> queues_;
  std::vector<Activity> activities_;
  State next_;
  const Visitor* visit_ = nullptr;
};

/// Phase-type services and switches.
std::unique_ptr<Rules> one_server_rules(const Scenario& scenario);

/// Exponential services, on several servers or under processor sharing.
std::unique_ptr<Rules> server_pool_rules(const Scenario& scenario);

inline bool has_server_pool(const Scenario& scenario) {
  return scenario.servers > 1 || scenario.discipline == Discipline::processor_sharing;
}

}  // namespace switchq::analytic::markov

// Exponential services on several servers, or under processor sharing.
#include <algorithm>

#include "common/assumptions.hpp"
#include "common/room.hpp"
#include "markov/rules.hpp"

namespace switchq::analytic::markov {
namespace {

/// A class starts, and starts again, in order of arrival. So those in service are the first of its
/// queue, and the last of them is the one who started last.
class ServerPool final : public Rules {
 public:
  explicit ServerPool(const Scenario& system)
      : Rules(system),
        is_shared_(system.discipline == Discipline::processor_sharing),
        preempts_(system.preemption.service != ServiceRule::none),
        servers_(system.servers) {
    for (const CustomerClass& customers : system.classes) {
      rates_.push_back(exponential_service_rate(customers).value_or(0));
    }
  }

 private:
  void admit(State& next, std::size_t k, double rate) override {
    const bool finds_all_busy = present(next) > servers_;
    if (!preempts_ && !finds_all_busy) change_in_service(next.classes[k], +1);
    if (scenario().preemption.service == ServiceRule::loss && finds_all_busy) {
      lose_last_started(next, k, rate);
    }
    emit(next, rate);
  }

  void lose_last_started(State& next, std::size_t arriving, double rate) {
    // Counting the newcomer, the customer who drops out of service is number `servers_` from 0.
    std::size_t position = servers_;
    std::size_t k = 0;
    for (; position >= present(next, k); ++k) position -= present(next, k);
    if (k <= arriving) return;
    remove(next, k, position);
    activity(k).lost += rate;
  }

  void work(const State& state) override {
    const std::size_t total = present(state);
    std::size_t free = is_shared_ ? total : servers_;
    for (std::size_t k = 0; k < rates_.size(); ++k) {
      const std::size_t busy =
          preempts_ ? std::min(free, present(state, k)) : in_service(state.classes[k]);
      if (busy == 0) continue;
      free -= busy;
      const double rate = rates_[k] * speed_with(scenario().classes[k], present(state, k)) /
                          (is_shared_ ? static_cast<double>(total) : 1);
      activity(k).served = rate * static_cast<double>(busy);
      activity(k).serving =
          static_cast<double>(busy) / static_cast<double>(is_shared_ ? total : servers_);
      if (are_alike(k)) {
        depart(state, k, 0, activity(k).served);
      } else {
        for (std::size_t position = 0; position < busy; ++position)
          depart(state, k, position, rate);
      }
    }
  }

  void depart(const State& state, std::size_t k, std::size_t position, double rate) {
    next_ = state;
    remove(next_, k, position);
    if (!preempts_) {
      change_in_service(next_.classes[k], -1);
      start_highest_waiting(next_);
    }
    emit(next_, rate);
  }

  void start_highest_waiting(State& state) const {
    for (std::size_t k = 0; k < rates_.size(); ++k) {
      if (present(state, k) == in_service(state.classes[k])) continue;
      return change_in_service(state.classes[k], +1);
    }
  }

  static std::size_t in_service(const ClassState& state) {
    return state.service == unset ? 0 : state.service;
  }

  static void change_in_service(ClassState& state, int change) {
    const auto count = static_cast<std::uint32_t>(in_service(state) + change);
    state.service = count == 0 ? unset : count;
  }

  bool is_shared_;
  bool preempts_;
  std::size_t servers_;
  std::vector<double> rates_;
  State next_;
};

}  // namespace

std::unique_ptr<Rules> server_pool_rules(const Scenario& scenario) {
  return std::make_unique<ServerPool>(scenario);
}

}  // namespace switchq::analytic::markov

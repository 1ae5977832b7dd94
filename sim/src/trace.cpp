#include "trace.hpp"

#include <array>
#include <map>

#include "engine/engine.hpp"

namespace switchq {
namespace sim {
namespace {

class Tracer : public Observer {
 public:
  explicit Tracer(std::size_t class_count) : present_(class_count) {}

  std::vector<TraceEvent> events;

  void busy_period_started(double old_time) { epoch_ += old_time; }
  void busy_period_ended(double now) { add(now, EventKind::idle, std::nullopt); }

  void admitted(std::size_t k, const Customer& customer, std::int64_t present) {
    inside_.insert({{k, customer.arrived}, {++arrivals_, customer.volume}});
    present_[k] = present;
    change_held(customer.volume);
    add(customer.arrived, EventKind::admitted, k, arrivals_, customer.volume);
  }
  void refused(std::size_t k, const Customer& customer) {
    add(customer.arrived, EventKind::refused, k, ++arrivals_, customer.volume);
  }
  void served(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    leave(EventKind::served, k, customer, now, present);
  }
  void lost(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    leave(EventKind::lost, k, customer, now, present);
  }

  void switch_started(std::size_t k, double now, double work, Attempt attempt) {
    const bool resumed = attempt == Attempt::resumed;
    add(now, resumed ? EventKind::switch_resumed : EventKind::switch_started, k, 0, work);
  }
  void switch_interrupted(std::size_t k, double now, double work) {
    add(now, EventKind::switch_interrupted, k, 0, work);
  }
  void switch_ended(std::size_t k, double now) { add(now, EventKind::switch_ended, k); }

  void service_started(std::size_t k, const Customer& customer, double now, double work,
                       Attempt attempt, std::int64_t /*present*/) {
    const bool resumed = attempt == Attempt::resumed;
    add(now, resumed ? EventKind::service_resumed : EventKind::service_started, k,
        find(k, customer)->second.number, work);
  }
  void service_interrupted(std::size_t k, const Customer& customer, double now, double work) {
    add(now, EventKind::service_interrupted, k, find(k, customer)->second.number, work);
  }

 private:
  struct Visitor {
    std::uint64_t number = 0;
    double volume = 0;
  };
  /// The engines do not number their customers, so they are known by class and time of arrival.
  using Visitors = std::multimap<std::pair<std::size_t, double>, Visitor>;

  Visitors::iterator find(std::size_t k, const Customer& customer) {
    return inside_.lower_bound({k, customer.arrived});
  }

  void leave(EventKind kind, std::size_t k, const Customer& customer, double now,
             std::int64_t present) {
    const auto visitor = find(k, customer);
    const std::uint64_t number = visitor->second.number;
    inside_.erase(visitor);
    present_[k] = present;
    change_held(-customer.volume);
    add(now, kind, k, number);
  }

  /// A fresh sum keeps no rounding from those who left, but in overload it would take too long.
  void change_held(double by) {
    constexpr std::size_t most_summed_afresh = 256;
    held_ += by;
    if (inside_.size() > most_summed_afresh) return;
    held_ = 0;
    for (const auto& [key, visitor] : inside_) held_ += visitor.volume;
  }

  void add(double now, EventKind kind, std::optional<std::size_t> k, std::uint64_t customer = 0,
           double amount = 0) {
    events.push_back({epoch_ + now, kind, k, customer, amount, present_, held_});
  }

  Visitors inside_;
  std::vector<std::int64_t> present_;
  std::uint64_t arrivals_ = 0;
  double epoch_ = 0;
  double held_ = 0;
};

}  // namespace

std::vector<TraceEvent> trace_model(const Model& model, const StreamKey& key, std::size_t events) {
  Variates variates(model, key);
  Tracer tracer(model.class_count);
  with_engine(model, variates, [&](auto engine) {
    while (tracer.events.size() < events && engine.next_event() < never) {
      engine.step(variates, tracer);
    }
  });
  if (tracer.events.size() > events) tracer.events.resize(events);
  return std::move(tracer.events);
}

}  // namespace sim

std::vector<TraceEvent> trace(const Scenario& scenario, std::size_t events) {
  return sim::trace_model(sim::Model(resolve(scenario)), {.seed = scenario.run.seed}, events);
}

std::string_view to_string(EventKind kind) {
  constexpr std::array names = {"admitted",
                                "refused",
                                "switch_started",
                                "switch_resumed",
                                "switch_interrupted",
                                "switch_ended",
                                "service_started",
                                "service_resumed",
                                "service_interrupted",
                                "served",
                                "lost",
                                "idle",
                                "pushed_out",
                                "abandoned",
                                "switch_dropped"};
  return names.at(static_cast<std::size_t>(kind));
}

}  // namespace switchq

#include "trace.hpp"

#include <map>
#include <stdexcept>

#include "engine/engine.hpp"

namespace switchq {
namespace sim {
namespace {

class Tracer : public Observer {
 public:
  /// A trace is short, so the checks cost little, and every test of a trace has them.
  static constexpr bool checks_invariants = true;

  explicit Tracer(std::size_t class_count) : present_(class_count) {}

  std::vector<TraceEvent> events;

  void busy_period_started(double old_time) { epoch_ += old_time; }
  void busy_period_ended(double now) { add(now, EventKind::idle, std::nullopt); }

  void admitted(std::size_t k, const Customer& customer, std::int64_t present) {
    volumes_[customer.number] = customer.volume;
    present_[k] = present;
    change_held(customer.volume);
    add(customer.arrived, EventKind::admitted, k, customer.number, customer.volume);
  }
  void refused(std::size_t k, const Customer& customer) {
    add(customer.arrived, EventKind::refused, k, customer.number, customer.volume);
  }

  void served(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    leave(EventKind::served, k, customer, now, present);
  }
  void lost(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    leave(EventKind::lost, k, customer, now, present);
  }
  void pushed_out(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    leave(EventKind::pushed_out, k, customer, now, present);
  }
  void abandoned(std::size_t k, const Customer& customer, double now, std::int64_t present) {
    leave(EventKind::abandoned, k, customer, now, present);
  }

  void switch_started(std::size_t k, double now, double work, Attempt attempt) {
    const bool resumed = attempt == Attempt::resumed;
    add(now, resumed ? EventKind::switch_resumed : EventKind::switch_started, k, 0, work);
  }
  void switch_interrupted(std::size_t k, double now, double work) {
    add(now, EventKind::switch_interrupted, k, 0, work);
  }
  void switch_ended(std::size_t k, double now) { add(now, EventKind::switch_ended, k); }
  void switch_dropped(std::size_t k, double now) { add(now, EventKind::switch_dropped, k); }

  void service_started(std::size_t k, const Customer& customer, double now, double work,
                       Attempt attempt, std::int64_t /*present*/) {
    const bool resumed = attempt == Attempt::resumed;
    add(now, resumed ? EventKind::service_resumed : EventKind::service_started, k, customer.number,
        work);
  }
  void service_interrupted(std::size_t k, const Customer& customer, double now, double work) {
    add(now, EventKind::service_interrupted, k, customer.number, work);
  }

 private:
  void leave(EventKind kind, std::size_t k, const Customer& customer, double now,
             std::int64_t present) {
    volumes_.erase(customer.number);
    present_[k] = present;
    change_held(-customer.volume);
    add(now, kind, k, customer.number);
  }

  /// A fresh sum keeps no rounding from those who left, but in overload it would take too long.
  void change_held(double by) {
    constexpr std::size_t most_summed_afresh = 256;
    held_ += by;
    if (volumes_.size() > most_summed_afresh) return;
    held_ = 0;
    for (const auto& [number, volume] : volumes_) held_ += volume;
  }

  void add(double now, EventKind kind, std::optional<std::size_t> k, std::uint64_t customer = 0,
           double amount = 0) {
    events.push_back({epoch_ + now, kind, k, customer, amount, present_, held_});
  }

  /// Of those present, by their numbers.
  std::map<std::uint64_t, double> volumes_;
  std::vector<std::int64_t> present_;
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
  switch (kind) {
    case EventKind::admitted:
      return "admitted";
    case EventKind::refused:
      return "refused";
    case EventKind::switch_started:
      return "switch_started";
    case EventKind::switch_resumed:
      return "switch_resumed";
    case EventKind::switch_interrupted:
      return "switch_interrupted";
    case EventKind::switch_ended:
      return "switch_ended";
    case EventKind::service_started:
      return "service_started";
    case EventKind::service_resumed:
      return "service_resumed";
    case EventKind::service_interrupted:
      return "service_interrupted";
    case EventKind::served:
      return "served";
    case EventKind::lost:
      return "lost";
    case EventKind::idle:
      return "idle";
    case EventKind::pushed_out:
      return "pushed_out";
    case EventKind::abandoned:
      return "abandoned";
    case EventKind::switch_dropped:
      return "switch_dropped";
  }
  throw std::out_of_range("no such kind of event");
}

}  // namespace switchq

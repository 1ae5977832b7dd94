// Each change is tried out, so the advice is true of the methods as they are.
#include "advice.hpp"

#include <cmath>
#include <string_view>
#include <utility>

#include <fmt/format.h>

#include "common/arrivals.hpp"
#include "common/room.hpp"

namespace switchq::analytic {
namespace {

/// More would bury the ones that change the system least, which come first.
constexpr std::size_t most_changes_named = 3;

/// A change to one key, in the system or in every class.
struct Change {
  /// Fits "markov would apply ...".
  std::string_view wording;
  void (*in_system)(Scenario&) = nullptr;
  void (*in_class)(CustomerClass&) = nullptr;
};

void make_exponential(Distribution& time) {
  const double average = mean(time);
  if (average > 0 && std::isfinite(average)) time = Exponential{1 / average};
}

Change of_system(std::string_view wording, void (*edit)(Scenario&)) { return {wording, edit}; }
Change of_classes(std::string_view wording, void (*edit)(CustomerClass&)) {
  return {wording, nullptr, edit};
}

const std::vector<Change>& changes() {
  using Class = CustomerClass;
  static const std::vector<Change> table = {
      of_classes(R"(with a fixed "volume")",
                 [](Class& of) {
                   const double average = mean(of.volume);
                   if (!of.pairs && std::isfinite(average)) of.volume = Deterministic{average};
                 }),
      of_classes(R"(with an exponential "patience")",
                 [](Class& of) {
                   if (of.patience) make_exponential(*of.patience);
                 }),
      of_classes(R"(without "patience")", [](Class& of) { of.patience.reset(); }),
      of_system(R"(without "push_out")", [](Scenario& of) { of.push_out = false; }),
      of_system(R"(without "idle")", [](Scenario& of) { of.idle = {}; }),
      of_classes(R"(without "volume_threshold")", [](Class& of) { of.volume_threshold.reset(); }),
      of_classes(R"(without the classes' "volume_limit")",
                 [](Class& of) { of.volume_limit.reset(); }),
      of_classes(R"(without "switchover_from")", [](Class& of) { of.switchover_from.clear(); }),
      of_classes(R"(without "batch")", [](Class& of) { of.batch.reset(); }),
      of_classes(R"(without "service_speed")", [](Class& of) { of.service_speed = {1}; }),
      of_classes(R"(without "service_per_volume")",
                 [](Class& of) {
                   if (maximum(of.service) > 0) of.service_per_volume = 0;
                 }),
      of_classes(R"(with independent "service" and "volume" in place of "pairs")",
                 [](Class& of) { of.pairs.reset(); }),
      of_system(R"(with Poisson "arrivals")",
                [](Scenario& of) {
                  if (!features_of(of).has(Feature::replay)) of = with_poisson_arrivals(of);
                }),
      of_system(R"(with "discipline" set to priority)",
                [](Scenario& of) { of.discipline = Discipline::priority; }),
      of_system(R"(with "preemption.service" set to resume)",
                [](Scenario& of) { of.preemption.service = ServiceRule::resume; }),
      of_classes(R"(with an exponential "switchover")",
                 [](Class& of) { make_exponential(of.switchover); }),
      of_classes(R"(with an exponential "service")",
                 [](Class& of) {
                   if (!of.pairs) make_exponential(of.service);
                 }),
      of_classes(R"(without "switchover")", [](Class& of) { of.switchover = Deterministic{0}; }),
      of_system(R"(without "volume_limit")", [](Scenario& of) { of.volume_limit.reset(); }),
      of_system(R"(without "capacity")", [](Scenario& of) { of.capacity.reset(); }),
      of_classes(R"(without the classes' "capacity")", [](Class& of) { of.capacity.reset(); }),
      of_system(R"(with "servers" set to 1)", [](Scenario& of) { of.servers = 1; }),
  };
  return table;
}

Scenario changed(Scenario scenario, const Change& change) {
  if (change.in_system != nullptr) change.in_system(scenario);
  for (CustomerClass& customers : scenario.classes) {
    if (change.in_class != nullptr) change.in_class(customers);
  }
  return without_unreachable_limits(std::move(scenario));
}

/// Null if there is none.
const MethodDescription* first_exact_method(const Scenario& system,
                                            const std::vector<const MethodDescription*>& methods) {
  for (const MethodDescription* method : methods) {
    if (method->is_exact && applicability(*method, system).applies) return method;
  }
  return nullptr;
}

}  // namespace

std::vector<std::string> advice_for(const Scenario& system,
                                    const std::vector<const MethodDescription*>& methods) {
  std::vector<std::string> notes = {"`switchq simulate` takes this system as it is"};
  for (const MethodDescription* method : methods) {
    if (method->is_exact || !applicability(*method, system).applies) continue;
    notes.push_back(fmt::format("--method {} gives an approximation", to_string(method->method)));
  }
  // If a method applies and yet gave up, no key stands in the way.
  if (first_exact_method(system, methods) != nullptr) return notes;
  std::size_t named = 0;
  for (const Change& change : changes()) {
    const MethodDescription* method = first_exact_method(changed(system, change), methods);
    if (method == nullptr) continue;
    notes.push_back(fmt::format("{} would apply {}", to_string(method->method), change.wording));
    if (++named == most_changes_named) break;
  }
  return notes;
}

}  // namespace switchq::analytic

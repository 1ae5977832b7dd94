#include "arrivals/processes.hpp"

#include <algorithm>

namespace switchq::sim {
namespace {

/// Each phase of a gap costs an event, and makes regeneration rarer. This keeps both within a
/// factor of 8 for each process; it is a choice, not a measured optimum.
constexpr std::size_t most_phases_of_a_gap = 8;

struct RenewingClass {
  std::size_t k = 0;
  SharedLaw gap;
};

/// Files each class's process where it belongs.
struct ProcessSorter {
  const Scenario& scenario;
  ArrivalProcesses& processes;
  std::vector<RenewingClass> renewing;
  std::size_t k = 0;

  void operator()(std::monostate /*Poisson or marked*/) const {}
  void operator()(const Renewal& process) { renewing.push_back({k, law_of(process.gap)}); }
  void operator()(const Mmpp& /*process*/) const { (*this)(markovian_form(scenario, k).value()); }
  void operator()(const MarkovianArrivals& process) const {
    processes.chains.emplace_back(process, k);
  }
  void operator()(const Replay& process) const {
    processes.logs.emplace_back(scenario, k, process);
  }
};

}  // namespace

ArrivalProcesses::ArrivalProcesses(const Scenario& scenario) {
  if (scenario.marked_arrivals) chains.emplace_back(*scenario.marked_arrivals, scenario);
  ProcessSorter sorter{scenario, *this};
  for (; sorter.k < scenario.classes.size(); ++sorter.k) {
    std::visit(sorter, scenario.classes[sorter.k].arrivals);
  }

  // The system can regenerate at the arrivals of one renewal process, if all else has no memory.
  std::size_t with_memory = 0;
  std::size_t without_phases = 0;
  for (const RenewingClass& of : sorter.renewing) {
    with_memory += of.gap->is_memoryless() ? 0 : 1;
    without_phases += of.gap->phases(most_phases_of_a_gap) ? 0 : 1;
  }
  const bool phases_help = with_memory > 1 && without_phases <= 1;
  for (const RenewingClass& of : sorter.renewing) {
    const std::optional<PhaseType> phases = of.gap->phases(most_phases_of_a_gap);
    if (phases && (phases_help || of.gap->is_memoryless())) {
      chains.emplace_back(renewals_of(*phases), of.k);
    } else {
      renewals.push_back({of.k, of.gap, LengthBiased(of.gap)});
    }
  }
}

}  // namespace switchq::sim

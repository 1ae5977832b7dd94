#include "common/arrivals.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "common/assumptions.hpp"

namespace switchq::analytic {
namespace {

template <typename... Cases>
struct ProcessCases : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
ProcessCases(Cases...) -> ProcessCases<Cases...>;

/// One process that runs by itself, phase by phase.
using Source = std::vector<ArrivalProcess::Events>;

std::vector<Step> steps_in(const std::vector<double>& row) {
  std::vector<Step> steps;
  for (std::uint32_t phase = 0; phase < row.size(); ++phase) {
    if (row[phase] > 0) steps.push_back({phase, row[phase]});
  }
  return steps;
}

/// With the moves of D0, whose diagonal is not positive, and no arrivals yet.
Source silent_source(const PhaseMatrix& d0, std::size_t classes) {
  Source source;
  for (const auto& row : d0)
    source.push_back({steps_in(row), decltype(source[0].arrivals)(classes)});
  return source;
}

void add_arrivals(Source& source, std::size_t k, const PhaseMatrix& d1) {
  for (std::size_t i = 0; i < source.size(); ++i) source[i].arrivals[k] = steps_in(d1[i]);
}

/// The end of a gap brings an arrival and starts the next gap.
Source renewal_source(const Phases& gap, std::size_t k, std::size_t classes) {
  Source source;
  for (const Phase& phase : gap.phases) {
    source.push_back({phase.moves, std::vector<std::vector<Step>>(classes)});
    for (const Step& first : gap.start) {
      const double rate = phase.exit_rate * first.weight;
      if (rate > 0) source.back().arrivals[k].push_back({first.phase, rate});
    }
  }
  return source;
}

/// Empty for a class without a process of its own.
Source own_source(const Scenario& scenario, std::size_t k) {
  const std::size_t classes = scenario.classes.size();
  return std::visit(
      ProcessCases{[](std::monostate) { return Source{}; },
                   [&](const Renewal& process) {
                     return renewal_source(phases_of(process.gap), k, classes);
                   },
                   [&](const Mmpp& process) {
                     Source source = silent_source(process.generator, classes);
                     for (std::uint32_t i = 0; i < source.size(); ++i) {
                       if (process.rates[i] > 0) source[i].arrivals[k] = {{i, process.rates[i]}};
                     }
                     return source;
                   },
                   [&](const MarkovianArrivals& process) {
                     Source source = silent_source(process.d0, classes);
                     add_arrivals(source, k, process.d1);
                     return source;
                   },
                   [](const Replay&) -> Source { throw std::logic_error("a log has no phases"); }},
      scenario.classes[k].arrivals);
}

/// Empty without `marked_arrivals`.
Source shared_source(const Scenario& scenario) {
  if (!scenario.marked_arrivals) return {};
  const MarkedArrivals& marked = *scenario.marked_arrivals;
  Source source = silent_source(marked.d0, scenario.classes.size());
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    const auto d1 = marked.d1.find(scenario.classes[k].name);
    if (d1 != marked.d1.end()) add_arrivals(source, k, d1->second);
  }
  return source;
}

/// The phase (i, j) of two independent sources has the number i × (phases of the second) + j.
Source superposed(const Source& first, const Source& second) {
  if (second.empty()) return first;
  const auto width = static_cast<std::uint32_t>(second.size());
  Source both;
  for (std::uint32_t i = 0; i < first.size(); ++i) {
    for (std::uint32_t j = 0; j < width; ++j) {
      const auto joined = [&](std::vector<Step> steps, const std::vector<Step>& of_second) {
        for (Step& step : steps) step.phase = step.phase * width + j;
        for (const Step& step : of_second) steps.push_back({i * width + step.phase, step.weight});
        return steps;
      };
      auto& events = both.emplace_back();
      events.moves = joined(first[i].moves, second[j].moves);
      for (std::size_t k = 0; k < first[i].arrivals.size(); ++k) {
        events.arrivals.push_back(joined(first[i].arrivals[k], second[j].arrivals[k]));
      }
    }
  }
  return both;
}

/// The stationary weights of an irreducible source's phases, by the elimination of Grassmann,
/// Taksar and Heyman (1985).
std::vector<double> phase_weights(const Source& source) {
  const std::size_t size = source.size();
  PhaseMatrix rates(size, std::vector<double>(size));
  for (std::size_t i = 0; i < size; ++i) {
    for (const Step& move : source[i].moves) rates[i][move.phase] += move.weight;
    for (const auto& arrivals : source[i].arrivals) {
      for (const Step& arrival : arrivals) rates[i][arrival.phase] += arrival.weight;
    }
  }
  for (std::size_t last = size - 1; last > 0; --last) {
    double leaving = 0;
    for (std::size_t j = 0; j < last; ++j) leaving += rates[last][j];
    for (std::size_t i = 0; i < last; ++i) {
      rates[i][last] /= leaving;
      for (std::size_t j = 0; j < last; ++j) rates[i][j] += rates[i][last] * rates[last][j];
    }
  }
  std::vector<double> weights(size);
  weights[0] = 1;
  for (std::size_t j = 1; j < size; ++j) {
    for (std::size_t i = 0; i < j; ++i) weights[j] += weights[i] * rates[i][j];
  }
  return weights;
}

/// The source that class k's arrivals come from, unless they are Poisson.
Source source_of(const Scenario& scenario, std::size_t k) {
  Source own = own_source(scenario, k);
  return own.empty() ? shared_source(scenario) : own;
}

/// Arrivals per unit time, of a class that is not Poisson.
double long_run_rate(const Scenario& scenario, std::size_t k) {
  if (const auto* renewal = std::get_if<Renewal>(&scenario.classes[k].arrivals)) {
    return 1 / mean(renewal->gap);
  }
  if (std::holds_alternative<Replay>(scenario.classes[k].arrivals)) return std::nan("");
  const Source source = source_of(scenario, k);
  const std::vector<double> weights = phase_weights(source);
  double arrivals = 0;
  double total = 0;
  for (std::size_t i = 0; i < source.size(); ++i) {
    total += weights[i];
    for (const Step& arrival : source[i].arrivals[k]) arrivals += weights[i] * arrival.weight;
  }
  return arrivals / total;
}

}  // namespace

bool has_constant_arrival_rate(const CustomerClass& customers) {
  return is_constant(scenarios::poisson_rates(customers));
}

std::vector<Atom> batch_sizes(const CustomerClass& customers) {
  return customers.batch ? atoms_of(*customers.batch) : std::vector<Atom>{{1, 1}};
}

double most_that_gather(const CustomerClass& customers) {
  constexpr double endless = std::numeric_limits<double>::infinity();
  if (!is_poisson(customers)) return endless;
  // A batch can leap over a number at which the rate is 0, and departures pass every number below.
  const double batch = customers.batch ? maximum(*customers.batch) : 1;
  double most = 0;
  for (std::size_t n = 0; static_cast<double>(n) <= most && n < listed_rates(customers); ++n) {
    if (arrival_rate_with(customers, n) == 0) continue;
    most = n + 1 == listed_rates(customers) ? endless : static_cast<double>(n) + batch;
  }
  return most;
}

bool ever_arrives(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  if (is_poisson(customers)) return arrival_rate_with(customers, 0) > 0;
  if (std::holds_alternative<Renewal>(customers.arrivals) ||
      std::holds_alternative<Replay>(customers.arrivals)) {
    return true;
  }
  return std::ranges::any_of(source_of(scenario, k),
                             [&](const auto& events) { return !events.arrivals[k].empty(); });
}

bool is_periodic(const CustomerClass& customers) {
  const auto* renewal = std::get_if<Renewal>(&customers.arrivals);
  return renewal != nullptr && minimum(renewal->gap) == maximum(renewal->gap);
}

CustomerRates customer_rates(const Scenario& scenario, std::size_t k) {
  const CustomerClass& customers = scenario.classes[k];
  const double batch = customers.batch ? mean(*customers.batch) : 1;
  if (is_poisson(customers)) {
    const auto [least, most] = std::ranges::minmax(scenarios::poisson_rates(customers));
    return {batch * least, batch * most, batch * backlog_arrival_rate(customers),
            batch * arrival_rate_with(customers, 0)};
  }
  const double rate = batch * long_run_rate(scenario, k);
  return {rate, rate, rate, rate};
}

Scenario with_poisson_arrivals(Scenario scenario) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    CustomerClass& customers = scenario.classes[k];
    if (is_poisson(customers)) continue;
    customers.arrival_rate = {long_run_rate(scenario, k)};
    customers.arrivals = {};
  }
  scenario.marked_arrivals.reset();
  return scenario;
}

std::optional<std::size_t> arrival_phase_count(const CustomerClass& customers) {
  using Count = std::optional<std::size_t>;
  return std::visit(
      ProcessCases{[](std::monostate) -> Count { return 1; },
                   [](const Renewal& process) -> Count { return phase_count(process.gap); },
                   [](const Mmpp& process) -> Count { return process.rates.size(); },
                   [](const MarkovianArrivals& process) -> Count { return process.d0.size(); },
                   [](const Replay&) -> Count { return std::nullopt; }},
      customers.arrivals);
}

double arrival_phase_count(const Scenario& scenario) {
  const auto& marked = scenario.marked_arrivals;
  double count = marked ? static_cast<double>(marked->d0.size()) : 1;
  for (const CustomerClass& customers : scenario.classes) {
    count *= static_cast<double>(arrival_phase_count(customers).value_or(1));
  }
  return count;
}

ArrivalProcess::ArrivalProcess(const Scenario& scenario)
    : scenario_(scenario),
      phases_(superposed(silent_source({{0}}, scenario.classes.size()), shared_source(scenario))) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    phases_ = superposed(phases_, own_source(scenario, k));
  }
}

std::vector<Step> ArrivalProcess::arrivals(std::size_t k, std::uint32_t phase,
                                           std::size_t present) const {
  const CustomerClass& customers = scenario_.classes[k];
  if (!is_poisson(customers)) return phases_[phase].arrivals[k];
  const double rate = arrival_rate_with(customers, present);
  return rate > 0 ? std::vector<Step>{{phase, rate}} : std::vector<Step>{};
}

std::uint32_t ArrivalProcess::phase_after_arrival(std::size_t k) const {
  // A gap may have phases that are never entered. But a phase that an arrival leads to does recur,
  // so let every class arrive in turn, and class k last.
  const auto after_arrival = [&](std::size_t of, std::uint32_t from) {
    std::vector<std::uint32_t> reached = {from};
    std::vector<bool> is_reached(phases_.size());
    for (std::size_t i = 0; i < reached.size(); ++i) {
      const Events& events = phases_[reached[i]];
      if (!events.arrivals[of].empty()) return events.arrivals[of].front().phase;
      const auto follow = [&](const std::vector<Step>& steps) {
        for (const Step& step : steps) {
          if (!is_reached[step.phase]) reached.push_back(step.phase);
          is_reached[step.phase] = true;
        }
      };
      follow(events.moves);
      for (const auto& others : events.arrivals) follow(others);
    }
    return from;
  };
  std::uint32_t phase = 0;
  for (std::size_t j = 0; j < scenario_.classes.size(); ++j) phase = after_arrival(j, phase);
  return after_arrival(k, phase);
}

}  // namespace switchq::analytic

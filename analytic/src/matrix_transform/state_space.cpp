#include "matrix_transform/state_space.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "common/arrivals.hpp"

namespace switchq::analytic::matrix {
namespace {

bool stays_when_idle(IdleRule rule) {
  switch (rule) {
    case IdleRule::stay:
      return true;
    case IdleRule::reset:
    case IdleRule::switch_to:  // not a feature of this method
      break;
  }
  return false;
}

}  // namespace

StateSpace::StateSpace(const Scenario& scenario, const Admission& admission,
                       std::vector<Content> contents)
    : scenario_(scenario), admission_(admission), contents_(std::move(contents)) {
  const ArrivalProcess process(scenario);
  phases_ = process.phases();
  if (stays_when_idle(scenario.idle.rule)) first_content_ += classes();
  for (std::size_t k = 0; k <= classes(); ++k) {
    const auto end = std::ranges::partition_point(
        contents_, [&](const Content& content) { return content.top >= k; });
    ends_.push_back(state_of(end - contents_.begin(), 0));
  }
  for (std::size_t state = 0; state <= size(); ++state) blocks_.push_back(state / phases_);
  moves_.resize(size());
  arrival_rates_.resize(size() * classes());
  for (std::size_t state = empty(); state < size(); ++state) {
    const auto phase = static_cast<std::uint32_t>(state % phases_);
    std::vector<Move>& moves = moves_[state];
    const auto change_phase = [&](std::size_t next, double rate) {
      if (next != phase && rate > 0) moves.push_back({state - phase + next, rate, classes()});
    };
    for (const Step& step : process.moves(phase)) change_phase(step.phase, step.weight);
    std::size_t present = 0;
    for (std::size_t k = 0; k < classes(); ++k) {
      const ClassContent& of_class = content(state).classes[k];
      present += of_class.count;
      for (const auto& [next, rate] : process.arrivals(k, phase, of_class.count)) {
        if (rate == 0) continue;
        arrival_rates_[state * classes() + k] += rate;
        change_phase(next, rate * of_class.chance.refused);
        for (const auto& [to, chance] : of_class.admissions) {
          moves.push_back({state_of(to, next), rate * chance, k});
        }
      }
    }
    depth_ = std::max(depth_, present);
  }
}

double StateSpace::interruption_rate(std::size_t state, std::size_t k) const {
  double rate = 0;
  for (const Move& move : moves(state)) rate += move.admitted < k ? move.rate : 0;
  return rate;
}

Matrix<double> StateSpace::interruptions(std::size_t k) const {
  Matrix<double> rates(end_of(k));
  for (std::size_t state = empty(); state < end_of(k); ++state) {
    for (const Move& move : moves(state)) {
      if (move.admitted < k) rates[state].push_back({move.to, move.rate});
    }
  }
  return rates;
}

Matrix<double> StateSpace::departures(std::size_t k) const {
  Matrix<double> rows(size());
  rows[stopped] = {{stopped, 1}};
  for (std::size_t state = first_of(k); state < size(); ++state) {
    const ClassContent& of_class = content(state).classes[k];
    if (of_class.count > 0)
      rows[state] = {{state_of(of_class.after_departure, state % phases_), 1}};
  }
  return rows;
}

}  // namespace switchq::analytic::matrix

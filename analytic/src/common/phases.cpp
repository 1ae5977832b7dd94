#include "common/phases.hpp"

#include <cmath>
#include <numeric>

#include "common/assumptions.hpp"

namespace switchq::analytic {
namespace {

/// A row of a generator that adds up to less than this share of its diagonal has no exit.
constexpr double row_rounding = 1e-13;

std::optional<Erlang> as_erlang(const Distribution& distribution) {
  if (const auto rate = exponential_rate(distribution)) return Erlang{1, *rate};
  if (const auto* d = std::get_if<Erlang>(&distribution)) return *d;
  if (const auto* d = std::get_if<Gamma>(&distribution); d && d->shape == std::floor(d->shape)) {
    return Erlang{static_cast<int>(d->shape), d->rate};
  }
  return std::nullopt;
}

Phases in_series(Erlang erlang) {
  Phases result{{{0, 1}}, std::vector<Phase>(erlang.k)};
  for (std::uint32_t next = 1; next < result.phases.size(); ++next) {
    result.phases[next - 1].moves = {{next, erlang.rate}};
  }
  result.phases.back().exit_rate = erlang.rate;
  return result;
}

Phases in_parallel(const Hyperexponential& mixture) {
  Phases result;
  for (std::uint32_t i = 0; i < mixture.rates.size(); ++i) {
    result.start.push_back({i, mixture.probabilities[i]});
    result.phases.push_back({{}, mixture.rates[i]});
  }
  return result;
}

Phases from_generator(const PhaseType& chain) {
  Phases result;
  for (std::uint32_t i = 0; i < chain.initial.size(); ++i) {
    if (chain.initial[i] > 0) result.start.push_back({i, chain.initial[i]});
    Phase& phase = result.phases.emplace_back();
    for (std::uint32_t j = 0; j < chain.initial.size(); ++j) {
      if (chain.generator[i][j] > 0) phase.moves.push_back({j, chain.generator[i][j]});
    }
    phase.exit_rate = exit_rate(chain, i);
  }
  return result;
}

}  // namespace

double exit_rate(const PhaseType& chain, std::size_t phase) {
  const std::vector<double>& row = chain.generator[phase];
  const double rate = -std::accumulate(row.begin(), row.end(), 0.0);
  return rate > -row[phase] * row_rounding ? rate : 0;
}

std::optional<std::size_t> phase_count(const Distribution& distribution) {
  if (maximum(distribution) == 0) return 0;
  if (const auto erlang = as_erlang(distribution)) return erlang->k;
  if (const auto* d = std::get_if<Hyperexponential>(&distribution)) return d->rates.size();
  if (const auto* d = std::get_if<PhaseType>(&distribution)) return d->initial.size();
  return std::nullopt;
}

Phases phases_of(const Distribution& distribution) {
  if (const auto erlang = as_erlang(distribution)) return in_series(*erlang);
  if (const auto* d = std::get_if<Hyperexponential>(&distribution)) return in_parallel(*d);
  if (const auto* d = std::get_if<PhaseType>(&distribution)) return from_generator(*d);
  return {};
}

}  // namespace switchq::analytic

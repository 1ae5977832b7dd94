// With the stationary phases π and the deviation matrix Z = ∫ (exp(Qt) − 1π) dt of the phases, the
// dispersion of a Markovian process of rate λ is 1 + 2 π D1 Z D1 1 / λ: twice the integral of the
// covariance of its arrivals. The other formulas are ours (docs/simulation.md, "Bursty arrivals").
#include "trust/burstiness.hpp"

#include <algorithm>
#include <utility>

#include "arrivals/markovian.hpp"
#include "distributions/law.hpp"
#include "distributions/times_in_phases.hpp"
#include "sum_of.hpp"

namespace switchq::sim {
namespace {

using PhaseVector = std::vector<double>;

/// A pause that lets the queue run empty does nothing more to it by lasting longer, so the spread
/// of the gaps counts only up to here. Empirical; it matters only for heavy-tailed gaps.
constexpr double most_gap_dispersion = 100;

/// Multiplies by Z, through the times that the chain spends before it reaches its likeliest phase.
class Deviation {
 public:
  explicit Deviation(const Rates& generator)
      : shares_(stationary_phases(generator)),
        likeliest_(std::ranges::max_element(shares_) - shares_.begin()),
        times_(ending_in_likeliest(generator)),
        from_stationary_(times_from(shares_)) {}

  [[nodiscard]] const PhaseVector& shares() const { return shares_; }

  /// `start` × Z.
  [[nodiscard]] PhaseVector of(const PhaseVector& start) const {
    PhaseVector excess = times_from(start);
    const double weight = sum_of(start);
    const double total = sum_of(excess) - weight * sum_of(from_stationary_);
    for (std::size_t i = 0; i < excess.size(); ++i) {
      excess[i] -= weight * from_stationary_[i] + total * shares_[i];
    }
    return excess;
  }

 private:
  [[nodiscard]] TimesInPhases ending_in_likeliest(Rates moves) const {
    PhaseVector ending(moves.size());
    for (std::size_t i = 0; i < moves.size(); ++i) {
      ending[i] = std::exchange(moves[i][likeliest_], 0);
    }
    ending[likeliest_] = 1;
    return {std::move(moves), std::move(ending)};
  }

  [[nodiscard]] PhaseVector times_from(PhaseVector start) const {
    start[likeliest_] = 0;
    return times_.from(std::move(start));
  }

  PhaseVector shares_;
  std::size_t likeliest_;
  TimesInPhases times_;
  PhaseVector from_stationary_;
};

Burstiness of_phases(const MarkovianArrivals& process) {
  const Rates& d1 = process.d1;
  const std::size_t size = d1.size();
  if (size == 1) return {};
  Rates generator = process.d0;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) generator[i][j] += d1[i][j];
  }
  const Deviation deviation(generator);
  const PhaseVector& shares = deviation.shares();
  PhaseVector after_arrival(size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) after_arrival[j] += shares[i] * d1[i][j];
  }
  const double rate = sum_of(after_arrival);
  if (rate == 0) return {};
  const PhaseVector excess = deviation.of(after_arrival);

  Burstiness found;
  for (std::size_t i = 0; i < size; ++i) {
    PhaseVector only_here(size);
    only_here[i] = 1;
    const double excess_here = deviation.of(only_here)[i];
    const double elsewhere = 1 - shares[i];
    const double relative_rate = sum_of(d1[i]) / rate;
    found.dispersion += 2 * excess[i] * relative_rate;
    // The trace of Z is the sum of the chain's time constants.
    found.memory += excess_here;
    if (elsewhere > 0) {
      found.phases.push_back({shares[i], excess_here / (elsewhere * elsewhere), relative_rate});
    }
  }
  return found;
}

struct OfProcess {
  const Scenario& scenario;
  std::size_t k;

  [[nodiscard]] Burstiness by_phases() const {
    const std::optional<MarkovianArrivals> process = markovian_form(scenario, k);
    return process ? of_phases(*process) : Burstiness{};
  }

  Burstiness operator()(std::monostate /*poisson_or_marked*/) const { return by_phases(); }
  Burstiness operator()(const Mmpp& /*process*/) const { return by_phases(); }
  Burstiness operator()(const MarkovianArrivals& /*process*/) const { return by_phases(); }

  Burstiness operator()(const Renewal& process) const {
    const double gap = mean(process.gap);
    return {.dispersion =
                std::clamp(raw_moment(process.gap, 2) / (gap * gap) - 1, 0.0, most_gap_dispersion)};
  }

  /// A log is the same in every run, so it adds no variance.
  Burstiness operator()(const Replay& /*process*/) const { return {.dispersion = 0}; }
};

}  // namespace

Burstiness burstiness_of(const Scenario& scenario, std::size_t k) {
  const CustomerClass& of = scenario.classes[k];
  Burstiness found = std::visit(OfProcess{scenario, k}, of.arrivals);
  if (of.batch) {
    // The variance of a random sum.
    const double size = mean(*of.batch);
    found.dispersion = (found.dispersion - 1) * size + raw_moment(*of.batch, 2) / size;
  }
  return found;
}

}  // namespace switchq::sim

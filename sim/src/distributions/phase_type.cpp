// Phase-type distributions: the time until a Markov chain with generator T, started from α, ends.
//
// Neuts, Matrix-Geometric Solutions in Stochastic Models, Johns Hopkins, 1981, chapter 2.
#include <algorithm>
#include <cmath>
#include <mutex>

#include <boost/math/tools/toms748_solve.hpp>
#include <boost/random/discrete_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>

#include "distributions/families.hpp"
#include "distributions/phase_survival.hpp"
#include "distributions/times_in_phases.hpp"
#include "sum_of.hpp"

namespace switchq::sim::families {
namespace {

class PhaseTypeLaw : public Law {
 public:
  explicit PhaseTypeLaw(const PhaseType& parameters)
      : of_(parameters),
        first_(of_.initial),
        times_(of_.generator),
        mean_(moment_ratios(1).back()) {
    for (std::size_t phase = 0; phase < count(); ++phase) {
      std::vector<double> rates = of_.generator[phase];
      rates.push_back(std::max(0.0, -sum_of(rates)));
      rates[phase] = 0;
      successor_.emplace_back(rates);
    }
  }

  void draw(Stream& stream, std::span<double> out) const override {
    fill_with(stream, out, [this](Stream& bits) {
      double time = 0;
      for (std::size_t phase = first_(bits); phase < count(); phase = successor_[phase](bits)) {
        time += boost::random::exponential_distribution<>(-of_.generator[phase][phase])(bits);
      }
      return time;
    });
  }

  /// E X^n = n! α (−T)^−n 1.
  [[nodiscard]] double moment(int order) const override {
    double product = 1;
    int n = 0;
    for (const double ratio : moment_ratios(order)) product *= ++n * ratio;
    return product;
  }

  /// By power iteration. With m equal slowest phases in a row, n steps are (m − 1)/n too low.
  [[nodiscard]] double tail_decay_rate() const override { return 1 / moment_ratios(200).back(); }

  [[nodiscard]] double inverse_survival(double p) const override {
    const auto excess = [&](double x) {
      return std::log(std::max(share_above(x), least_survival / 2) / p);
    };
    if (excess(0) <= 0) return 0;
    constexpr double widening = 4;
    const boost::math::tools::eps_tolerance<double> within_bits(36);
    std::uintmax_t most_steps = 500;
    return boost::math::tools::bracket_and_solve_root(excess, -mean_ * std::log(p), widening, false,
                                                      within_bits, most_steps, InDoubles())
        .second;
  }

  [[nodiscard]] double survival_cost() const override {
    return 30 + static_cast<double>(count() * count());
  }
  [[nodiscard]] bool may_drag_on() const override { return true; }

  [[nodiscard]] std::optional<PhaseType> phases(std::size_t most) const override {
    return count() <= most ? std::optional(of_) : std::nullopt;
  }

 private:
  [[nodiscard]] std::size_t count() const { return of_.initial.size(); }

  /// Entry n − 1 is E X^n ÷ (n E X^(n−1)), which tends to the time constant of the tail.
  [[nodiscard]] std::vector<double> moment_ratios(int orders) const {
    std::vector<double> shares = of_.initial;
    std::vector<double> ratios;
    for (int n = 0; n < orders; ++n) {
      shares = times_.from(shares);
      ratios.push_back(sum_of(shares));
      for (double& share : shares) share /= ratios.back();
    }
    return ratios;
  }

  [[nodiscard]] double share_above(double x) const override {
    std::call_once(survival_made_, [this] { survival_.emplace(of_); });
    return (*survival_)(x);
  }

  PhaseType of_;
  boost::random::discrete_distribution<std::size_t> first_;
  /// For each phase. The last alternative is the end.
  std::vector<boost::random::discrete_distribution<std::size_t>> successor_;
  TimesInPhases times_;
  double mean_;
  /// Made when first needed, since its powers take long and most runs need none.
  mutable std::optional<PhaseSurvival> survival_;
  mutable std::once_flag survival_made_;
};

}  // namespace

SharedLaw make_law(const PhaseType& parameters) {
  return std::make_shared<PhaseTypeLaw>(parameters);
}

}  // namespace switchq::sim::families

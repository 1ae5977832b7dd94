// The gamma distribution, and Erlang's, whose shape is a whole number.
//
// Johnson, Kotz and Balakrishnan, Continuous Univariate Distributions, 2nd edition, Wiley,
// volume 1, 1994, chapter 17.
#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/gamma.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

/// Up to here, adding exponentials is quicker than Boost's rejection method. Empirical, on x86-64.
constexpr std::size_t most_added_phases = 24;

[[gnu::flatten]] void add_exponentials(Stream& stream, std::span<double> sums, double mean) {
  Stream local = stream;
  for (double& sum : sums) sum += mean * boost::random::exponential_distribution<>()(local);
  stream = local;
}

class GammaLaw : public Law {
 public:
  explicit GammaLaw(const Gamma& parameters) : of_(parameters) {}

  void draw(Stream& stream, std::span<double> out) const override {
    if (!has_phases(most_added_phases)) {
      fill_with(stream, out, boost::random::gamma_distribution<>(of_.shape, 1 / of_.rate));
      return;
    }
    // A whole batch of each phase in turn makes the simplest loop.
    std::ranges::fill(out, 0);
    for (int phase = 0; phase < static_cast<int>(of_.shape); ++phase) {
      add_exponentials(stream, out, 1 / of_.rate);
    }
  }

  [[nodiscard]] double moment(int order) const override {
    double product = 1;
    for (int i = 0; i < order; ++i) product *= (of_.shape + i) / of_.rate;
    return product;
  }

  [[nodiscard]] double tail_decay_rate() const override { return of_.rate; }

  [[nodiscard]] double inverse_survival(double p) const override {
    return boost::math::gamma_q_inv(of_.shape, p, InDoubles()) / of_.rate;
  }

  [[nodiscard]] double survival_cost() const override { return 8; }
  [[nodiscard]] bool may_drag_on() const override { return of_.shape < 1; }

  [[nodiscard]] std::optional<PhaseType> phases(std::size_t most) const override {
    if (!has_phases(most)) return std::nullopt;
    const auto count = static_cast<std::size_t>(of_.shape);
    const std::vector<double> zeros(count);
    PhaseType chain{zeros, std::vector(count, zeros)};
    chain.initial[0] = 1;
    for (std::size_t i = 0; i < count; ++i) {
      chain.generator[i][i] = -of_.rate;
      if (i + 1 < count) chain.generator[i][i + 1] = of_.rate;
    }
    return chain;
  }

  [[nodiscard]] double cumulant(double theta) const override {
    return theta < of_.rate ? -of_.shape * std::log1p(-theta / of_.rate) : infinity;
  }

  [[nodiscard]] SharedLaw tilted(double theta) const override {
    return make_law(Gamma{of_.shape, of_.rate - theta});
  }

 private:
  [[nodiscard]] bool has_phases(std::size_t most) const {
    return of_.shape <= static_cast<double>(most) && of_.shape == std::floor(of_.shape);
  }

  [[nodiscard]] double share_above(double x) const override {
    const double scaled = of_.rate * x;
    return scaled < largest_variate ? boost::math::gamma_q(of_.shape, scaled, InDoubles()) : 0;
  }

  Gamma of_;
};

}  // namespace

SharedLaw make_law(const Gamma& parameters) {
  if (parameters.shape == 1) return make_law(Exponential{parameters.rate});
  return std::make_shared<GammaLaw>(parameters);
}

SharedLaw make_law(const Erlang& parameters) {
  return make_law(Gamma{static_cast<double>(parameters.k), parameters.rate});
}

}  // namespace switchq::sim::families

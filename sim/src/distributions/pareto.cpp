// The Pareto distribution, whose logarithm is exponential.
//
// Johnson, Kotz and Balakrishnan, Continuous Univariate Distributions, 2nd edition, Wiley,
// volume 1, 1994, chapter 20.
#include <algorithm>
#include <cmath>

#include <boost/random/exponential_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class ParetoLaw : public Law {
 public:
  explicit ParetoLaw(const Pareto& parameters) : of_(parameters) {}

  void draw(Stream& stream, std::span<double> out) const override {
    const boost::random::exponential_distribution<> exponential;
    fill_with(stream, out, [&](Stream& bits) { return at_hazard(exponential(bits)); });
  }

  [[nodiscard]] double moment(int order) const override {
    if (of_.shape <= order) return infinity;
    return std::pow(of_.min, order) * of_.shape / (of_.shape - order);
  }

  [[nodiscard]] double tail_decay_rate() const override { return 0; }
  [[nodiscard]] double inverse_survival(double p) const override { return at_hazard(-std::log(p)); }
  [[nodiscard]] double survival_cost() const override { return 2; }
  [[nodiscard]] bool may_drag_on() const override { return true; }

 private:
  /// The x whose survival is exp(−hazard).
  [[nodiscard]] double at_hazard(double hazard) const {
    return std::min(of_.min * std::exp(hazard / of_.shape), largest_variate);
  }

  [[nodiscard]] double share_above(double x) const override {
    return x <= of_.min ? 1 : std::pow(of_.min / x, of_.shape);
  }

  Pareto of_;
};

}  // namespace

SharedLaw make_law(const Pareto& parameters) { return std::make_shared<ParetoLaw>(parameters); }

}  // namespace switchq::sim::families

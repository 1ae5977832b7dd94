// The Weibull distribution.
//
// Johnson, Kotz and Balakrishnan, Continuous Univariate Distributions, 2nd edition, Wiley,
// volume 1, 1994, chapter 21.
#include <algorithm>
#include <cmath>

#include <boost/random/exponential_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class WeibullLaw : public Law {
 public:
  explicit WeibullLaw(const Weibull& parameters) : of_(parameters) {}

  /// boost::random::weibull_distribution would take a logarithm where the ziggurat needs none.
  void draw(Stream& stream, std::span<double> out) const override {
    const boost::random::exponential_distribution<> exponential;
    fill_with(stream, out, [&](Stream& bits) { return at_hazard(exponential(bits)); });
  }

  [[nodiscard]] double moment(int order) const override {
    return std::pow(of_.scale, order) * std::tgamma(1 + order / of_.shape);
  }

  [[nodiscard]] double tail_decay_rate() const override { return of_.shape > 1 ? infinity : 0; }
  [[nodiscard]] double inverse_survival(double p) const override { return at_hazard(-std::log(p)); }
  [[nodiscard]] double survival_cost() const override { return 3; }
  [[nodiscard]] bool may_drag_on() const override { return of_.shape < 1; }

 private:
  /// The x whose survival is exp(−hazard).
  [[nodiscard]] double at_hazard(double hazard) const {
    return std::min(of_.scale * std::pow(hazard, 1 / of_.shape), largest_variate);
  }

  [[nodiscard]] double share_above(double x) const override {
    return std::exp(-std::pow(x / of_.scale, of_.shape));
  }

  Weibull of_;
};

}  // namespace

SharedLaw make_law(const Weibull& parameters) {
  if (parameters.shape == 1) return make_law(Exponential{1 / parameters.scale});
  return std::make_shared<WeibullLaw>(parameters);
}

}  // namespace switchq::sim::families

// The lognormal distribution.
//
// Johnson, Kotz and Balakrishnan, Continuous Univariate Distributions, 2nd edition, Wiley,
// volume 1, 1994, chapter 14.
#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/special_functions/erf.hpp>
#include <boost/random/lognormal_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class LognormalLaw : public Law {
 public:
  explicit LognormalLaw(const Lognormal& parameters) : of_(parameters) {}

  void draw(Stream& stream, std::span<double> out) const override {
    // This class takes the parameters of the logarithm, unlike boost::lognormal_distribution.
    boost::random::lognormal_distribution<> lognormal(of_.mu, of_.sigma);
    fill_with(stream, out,
              [&](Stream& bits) { return std::min(lognormal(bits), largest_variate); });
  }

  [[nodiscard]] double moment(int order) const override {
    return std::exp(order * (of_.mu + order * of_.sigma * of_.sigma / 2));
  }

  [[nodiscard]] double tail_decay_rate() const override { return 0; }

  [[nodiscard]] double inverse_survival(double p) const override {
    const double z = std::numbers::sqrt2 * boost::math::erfc_inv(2 * p, InDoubles());
    return std::min(std::exp(of_.mu + of_.sigma * z), largest_variate);
  }

  [[nodiscard]] double survival_cost() const override { return 3; }
  [[nodiscard]] bool may_drag_on() const override { return true; }

 private:
  [[nodiscard]] double share_above(double x) const override {
    return std::erfc((std::log(x) - of_.mu) / (of_.sigma * std::numbers::sqrt2)) / 2;
  }

  Lognormal of_;
};

}  // namespace

SharedLaw make_law(const Lognormal& parameters) {
  return std::make_shared<LognormalLaw>(parameters);
}

}  // namespace switchq::sim::families

// The normal distribution, given that it is positive.
//
// Johnson, Kotz and Balakrishnan, Continuous Univariate Distributions, 2nd edition, Wiley,
// volume 1, 1994, chapter 13.
// Robert, "Simulation of truncated normal variables", Statistics and Computing 5, 1995.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include <boost/math/special_functions/erf.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class NormalLaw : public Law {
 public:
  explicit NormalLaw(const Normal& parameters)
      : of_(parameters), cut_(-of_.mu / of_.sigma), kept_(standard_survival(cut_)) {}

  void draw(Stream& stream, std::span<double> out) const override {
    if (cut_ <= 0) {
      fill_with(stream, out, [this](Stream& bits) { return draw_until_positive(bits); });
    } else {
      fill_with(stream, out, [this](Stream& bits) { return draw_from_tail(bits); });
    }
  }

  /// Integration by parts gives E X^n = μ E X^(n−1) + (n − 1) σ² E X^(n−2).
  [[nodiscard]] double moment(int order) const override {
    if (cut_ > 2) return moment_of_far_tail(order);
    const double density = std::exp(-cut_ * cut_ / 2) / std::sqrt(2 * std::numbers::pi);
    double earlier = 1;
    double latest = of_.mu + of_.sigma * density / kept_;
    for (int n = 2; n <= order; ++n) {
      earlier = std::exchange(latest, of_.mu * latest + (n - 1) * of_.sigma * of_.sigma * earlier);
    }
    return latest;
  }

  [[nodiscard]] double tail_decay_rate() const override { return infinity; }

  [[nodiscard]] double inverse_survival(double p) const override {
    const double twice = std::max(2 * p * kept_, std::numeric_limits<double>::min());
    const double z = std::numbers::sqrt2 * boost::math::erfc_inv(twice, InDoubles());
    return std::max(0.0, of_.mu + of_.sigma * z);
  }

  [[nodiscard]] double survival_cost() const override { return 2; }
  [[nodiscard]] bool may_drag_on() const override { return false; }

 private:
  static double standard_survival(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

  [[nodiscard]] double share_above(double x) const override {
    return standard_survival((x - of_.mu) / of_.sigma) / kept_;
  }

  /// There the recurrence cancels, but backwards it is a continued fraction for E X^n ÷ E X^(n−1).
  /// With the cut at 2 or more, 200 terms give every digit.
  [[nodiscard]] double moment_of_far_tail(int order) const {
    double ratio = 0;
    double product = 1;
    for (int n = order + 200; n > 0; --n) {
      ratio = n / (cut_ + ratio);
      if (n <= order) product *= of_.sigma * ratio;
    }
    return product;
  }

  double draw_until_positive(Stream& stream) const {
    boost::random::normal_distribution<> normal(of_.mu, of_.sigma);
    while (true) {
      if (const double x = normal(stream); x > 0) return x;
    }
  }

  /// Robert's rejection from an exponential tail, which stays quick however little is kept.
  double draw_from_tail(Stream& stream) const {
    const boost::random::exponential_distribution<> exponential;
    const double rate = (cut_ + std::sqrt(cut_ * cut_ + 4)) / 2;
    while (true) {
      const double excess = exponential(stream) / rate;
      const double miss = cut_ + excess - rate;
      if (exponential(stream) >= miss * miss / 2) return of_.sigma * excess;
    }
  }

  Normal of_;
  /// Where 0 lies on the standard scale, and the probability above it.
  double cut_;
  double kept_;
};

}  // namespace

SharedLaw make_law(const Normal& parameters) { return std::make_shared<NormalLaw>(parameters); }

}  // namespace switchq::sim::families

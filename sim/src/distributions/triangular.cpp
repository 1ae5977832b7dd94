// The triangular distribution.
//
// Johnson, Kotz and Balakrishnan, Continuous Univariate Distributions, 2nd edition, Wiley,
// volume 2, 1995, chapter 26.
#include <algorithm>
#include <cmath>

#include <boost/random/triangle_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class TriangularLaw : public Law {
 public:
  explicit TriangularLaw(const Triangular& parameters) : of_(parameters) {}

  void draw(Stream& stream, std::span<double> out) const override {
    fill_with(stream, out, boost::random::triangle_distribution<>(of_.min, of_.mode, of_.max));
  }

  /// X weighs min, mode and max by a uniform point of the simplex, on which every product of n
  /// weights, counted with its multinomial coefficient, has the mean 2 ÷ ((n + 1)(n + 2)).
  [[nodiscard]] double moment(int order) const override {
    double sum = 0;
    for (int i = 0; i <= order; ++i) {
      for (int j = 0; i + j <= order; ++j) {
        sum += std::pow(of_.min, i) * std::pow(of_.mode, j) * std::pow(of_.max, order - i - j);
      }
    }
    return 2 * sum / ((order + 1) * (order + 2));
  }

  [[nodiscard]] double tail_decay_rate() const override { return infinity; }

  [[nodiscard]] double inverse_survival(double p) const override {
    if (p * width() <= fall()) return of_.max - std::sqrt(p * width() * fall());
    return of_.min + std::sqrt((1 - p) * width() * rise());
  }

  [[nodiscard]] double survival_cost() const override { return 0.2; }
  [[nodiscard]] bool may_drag_on() const override { return false; }

 private:
  [[nodiscard]] double width() const { return of_.max - of_.min; }
  [[nodiscard]] double rise() const { return of_.mode - of_.min; }
  [[nodiscard]] double fall() const { return of_.max - of_.mode; }

  [[nodiscard]] double share_above(double x) const override {
    if (x >= of_.max) return 0;
    if (x <= of_.min) return 1;
    if (x >= of_.mode) return (of_.max - x) * (of_.max - x) / (width() * fall());
    return (fall() + (of_.mode - x) * (1 + (x - of_.min) / rise())) / width();
  }

  Triangular of_;
};

}  // namespace

SharedLaw make_law(const Triangular& parameters) {
  return std::make_shared<TriangularLaw>(parameters);
}

}  // namespace switchq::sim::families

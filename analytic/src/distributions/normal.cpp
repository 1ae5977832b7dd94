// The normal distribution, conditioned on being positive. Its transform would need the complex
// error function, and the recurrence for its moments cancels when μ < 0, so both are integrated.
#include <numbers>

#include "distributions/family.hpp"

namespace switchq::analytic {
namespace {

class NormalFamily final : public ContinuousFamily {
 public:
  explicit NormalFamily(const Normal& d) : d_(d) {}

  [[nodiscard]] Real moment(int order) const override {
    long double sum = 0;
    density().for_each_node(
        0, infinity, [&](double x, double weight) { sum += weight * whole_power(x, order); });
    return rounded(static_cast<double>(sum), 8 + 4 * order);
  }
  [[nodiscard]] bool has_exponential_moment(double /*rate*/) const override { return true; }

  [[nodiscard]] Tails tails(double x) const override {
    const double scale = d_.sigma * std::numbers::sqrt2;
    const double positive = std::erfc(-d_.mu / scale);
    // Far in the normal's tail the quotient would underflow.
    const double above =
        positive > 1e-100 ? std::erfc((x - d_.mu) / scale) / positive : density().tail(x);
    if (x >= d_.mu) return {1 - above, above};
    return {(std::erfc((d_.mu - x) / scale) - std::erfc(d_.mu / scale)) / positive, above};
  }

  // The density of log X peaks where c (c - μ) = σ². With X = c (1 + g), its logarithm is
  // w - g - (c g / σ)² / 2.
  [[nodiscard]] std::unique_ptr<ProbabilityMeasure> measure() const override {
    const double sum = std::abs(d_.mu) + std::hypot(d_.mu, 2 * d_.sigma);
    const double centre = d_.mu >= 0 ? sum / 2 : 2 * d_.sigma * (d_.sigma / sum);
    return density_measure({centre, [ratio = centre / d_.sigma](double w) {
                              const double growth = std::expm1(w);
                              return w - growth - (ratio * growth) * (ratio * growth) / 2;
                            }});
  }

 private:
  [[nodiscard]] const ProbabilityMeasure& density() const {
    if (!density_) density_ = measure();
    return *density_;
  }

  Normal d_;
  mutable std::unique_ptr<ProbabilityMeasure> density_;
};

}  // namespace

std::unique_ptr<Family> make_family(const Normal& d) { return std::make_unique<NormalFamily>(d); }

}  // namespace switchq::analytic

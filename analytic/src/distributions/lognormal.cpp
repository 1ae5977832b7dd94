// The lognormal distribution: log X is normal. The normal's generating function gives
// E X^n = exp(nμ + n²σ²/2). The transform has no closed form.
#include <numbers>

#include "distributions/family.hpp"

namespace switchq::analytic {
namespace {

class LognormalFamily final : public ContinuousFamily {
 public:
  explicit LognormalFamily(const Lognormal& d) : d_(d) {}

  [[nodiscard]] Real moment(int order) const override {
    const double spread = order * d_.sigma * d_.sigma / 2;
    return rounded(std::exp(order * (d_.mu + spread)),
                   order * (1 + 2 * (std::abs(d_.mu) + spread)));
  }
  [[nodiscard]] bool has_exponential_moment(double /*rate*/) const override { return false; }
  [[nodiscard]] Tails tails(double x) const override {
    const double z = (std::log(x) - d_.mu) / (d_.sigma * std::numbers::sqrt2);
    return {std::erfc(-z) / 2, std::erfc(z) / 2};
  }
  [[nodiscard]] std::unique_ptr<ProbabilityMeasure> measure() const override {
    return density_measure(
        {std::exp(d_.mu), [sigma = d_.sigma](double w) { return -(w / sigma) * (w / sigma) / 2; }});
  }

 private:
  Lognormal d_;
};

}  // namespace

std::unique_ptr<Family> make_family(const Lognormal& d) {
  return std::make_unique<LognormalFamily>(d);
}

}  // namespace switchq::analytic

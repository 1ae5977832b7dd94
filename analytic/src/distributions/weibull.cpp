// The Weibull distribution: (X / scale)^shape is exponential with mean 1. Euler's integral (DLMF
// 5.2.1) gives E X^n = scale^n Γ(1 + n / shape). The transform has no closed form.
#include "distributions/family.hpp"

namespace switchq::analytic {
namespace {

class WeibullFamily final : public ContinuousFamily {
 public:
  explicit WeibullFamily(const Weibull& d) : d_(d) {}

  [[nodiscard]] Real moment(int order) const override {
    return rounded(whole_power(d_.scale, order) * std::tgamma(1 + order / d_.shape),
                   order * (4 + 4 / d_.shape));
  }
  [[nodiscard]] bool has_exponential_moment(double /*rate*/) const override { return d_.shape > 1; }
  [[nodiscard]] Tails tails(double x) const override {
    return tails_of_hazard(std::pow(x / d_.scale, d_.shape));
  }
  [[nodiscard]] std::unique_ptr<ProbabilityMeasure> measure() const override {
    return density_measure(
        {d_.scale, [shape = d_.shape](double w) { return shape * w - std::expm1(shape * w); }});
  }

 private:
  Weibull d_;
};

}  // namespace

std::unique_ptr<Family> make_family(const Weibull& d) {
  if (d.shape == 1) return make_family(Exponential{1 / d.scale});
  return std::make_unique<WeibullFamily>(d);
}

}  // namespace switchq::analytic

// The Pareto distribution: log(X / min) is exponential with the rate `shape`. That exponential's
// generating function gives E X^n = min^n shape / (shape - n), for n below the shape.
#include "distributions/family.hpp"

namespace switchq::analytic {
namespace {

class ParetoFamily final : public ContinuousFamily {
 public:
  explicit ParetoFamily(const Pareto& d) : d_(d) {}

  [[nodiscard]] Real moment(int order) const override {
    if (d_.shape <= order) return infinity;
    return rounded(whole_power(d_.min, order) * d_.shape / (d_.shape - order), 2 * order);
  }
  [[nodiscard]] bool has_exponential_moment(double /*rate*/) const override { return false; }
  [[nodiscard]] Tails tails(double x) const override {
    return tails_of_hazard(x > d_.min ? d_.shape * std::log(x / d_.min) : 0);
  }
  [[nodiscard]] std::unique_ptr<ProbabilityMeasure> measure() const override {
    return density_measure({d_.min, [shape = d_.shape](double w) { return -shape * w; }, 0});
  }

 private:
  Pareto d_;
};

}  // namespace

std::unique_ptr<Family> make_family(const Pareto& d) { return std::make_unique<ParetoFamily>(d); }

}  // namespace switchq::analytic

// A constant.
#include <algorithm>
#include <cmath>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class DeterministicLaw : public Law {
 public:
  explicit DeterministicLaw(const Deterministic& parameters) : of_(parameters) {}

  void draw(Stream& /*stream*/, std::span<double> out) const override {
    std::ranges::fill(out, of_.value);
  }

  [[nodiscard]] double moment(int order) const override { return std::pow(of_.value, order); }
  [[nodiscard]] double tail_decay_rate() const override { return infinity; }
  [[nodiscard]] double inverse_survival(double /*p*/) const override { return of_.value; }
  [[nodiscard]] double survival_cost() const override { return 0.1; }
  [[nodiscard]] bool may_drag_on() const override { return false; }

  [[nodiscard]] double cumulant(double theta) const override { return theta * of_.value; }

  [[nodiscard]] SharedLaw tilted(double /*theta*/) const override { return make_law(of_); }

 private:
  [[nodiscard]] double share_above(double x) const override { return x < of_.value ? 1 : 0; }

  Deterministic of_;
};

}  // namespace

SharedLaw make_law(const Deterministic& parameters) {
  return std::make_shared<DeterministicLaw>(parameters);
}

}  // namespace switchq::sim::families

// The uniform distribution.
#include <algorithm>
#include <cmath>

#include <boost/random/uniform_01.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class UniformLaw : public Law {
 public:
  explicit UniformLaw(const Uniform& parameters) : of_(parameters) {}

  void draw(Stream& stream, std::span<double> out) const override {
    fill_with(stream, out, [min = of_.min, width = of_.max - of_.min](Stream& bits) {
      return min + width * boost::random::uniform_01<>()(bits);
    });
  }

  /// (max^(n+1) − min^(n+1)) ÷ ((n + 1)(max − min)), divided out so that nothing cancels.
  [[nodiscard]] double moment(int order) const override {
    double sum = 0;
    for (int i = 0; i <= order; ++i) sum += std::pow(of_.min, i) * std::pow(of_.max, order - i);
    return sum / (order + 1);
  }

  [[nodiscard]] double tail_decay_rate() const override { return infinity; }

  [[nodiscard]] double inverse_survival(double p) const override {
    return of_.max - p * (of_.max - of_.min);
  }

  [[nodiscard]] double survival_cost() const override { return 0.1; }
  [[nodiscard]] bool may_drag_on() const override { return false; }

 private:
  [[nodiscard]] double share_above(double x) const override {
    return std::clamp((of_.max - x) / (of_.max - of_.min), 0.0, 1.0);
  }

  Uniform of_;
};

}  // namespace

SharedLaw make_law(const Uniform& parameters) {
  if (parameters.min == parameters.max) return make_law(Deterministic{parameters.min});
  return std::make_shared<UniformLaw>(parameters);
}

}  // namespace switchq::sim::families

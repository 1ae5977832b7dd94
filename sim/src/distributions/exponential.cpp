// The exponential distribution. Boost.Random draws it by the ziggurat method:
// Marsaglia and Tsang, "The ziggurat method for generating random variables", Journal of
// Statistical Software 5(8), 2000.
#include <cmath>

#include <boost/random/exponential_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class ExponentialLaw : public Law {
 public:
  explicit ExponentialLaw(const Exponential& parameters) : of_(parameters) {}

  void draw(Stream& stream, std::span<double> out) const override {
    // Boost would divide by the rate, which takes as long as the draw itself.
    fill_with(stream, out, [mean = 1 / of_.rate](Stream& bits) {
      return mean * boost::random::exponential_distribution<>()(bits);
    });
  }

  [[nodiscard]] double moment(int order) const override {
    return std::tgamma(order + 1) / std::pow(of_.rate, order);
  }

  [[nodiscard]] double tail_decay_rate() const override { return of_.rate; }
  [[nodiscard]] double inverse_survival(double p) const override { return -std::log(p) / of_.rate; }
  [[nodiscard]] double survival_cost() const override { return 1; }
  [[nodiscard]] bool may_drag_on() const override { return false; }
  [[nodiscard]] bool is_memoryless() const override { return true; }

  [[nodiscard]] std::optional<PhaseType> phases(std::size_t /*most*/) const override {
    return PhaseType{{1}, {{-of_.rate}}};
  }

  [[nodiscard]] double cumulant(double theta) const override {
    return theta < of_.rate ? -std::log1p(-theta / of_.rate) : infinity;
  }

  [[nodiscard]] SharedLaw tilted(double theta) const override {
    return make_law(Exponential{of_.rate - theta});
  }

 private:
  [[nodiscard]] double share_above(double x) const override { return std::exp(-of_.rate * x); }

  Exponential of_;
};

}  // namespace

SharedLaw make_law(const Exponential& parameters) {
  return std::make_shared<ExponentialLaw>(parameters);
}

}  // namespace switchq::sim::families

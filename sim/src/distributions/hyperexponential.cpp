// A mixture of exponential distributions.
#include <algorithm>
#include <cmath>

#include <boost/random/discrete_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class HyperexponentialLaw : public Law {
 public:
  explicit HyperexponentialLaw(const Hyperexponential& parameters)
      : of_(parameters), branch_(of_.probabilities) {}

  void draw(Stream& stream, std::span<double> out) const override {
    fill_with(stream, out, [this](Stream& bits) {
      const double rate = of_.rates[branch_(bits)];
      return boost::random::exponential_distribution<>(rate)(bits);
    });
  }

  [[nodiscard]] double moment(int order) const override {
    double sum = 0;
    for (std::size_t i = 0; i < count(); ++i) {
      sum += of_.probabilities[i] / std::pow(of_.rates[i], order);
    }
    return std::tgamma(order + 1) * sum;
  }

  [[nodiscard]] double tail_decay_rate() const override {
    double slowest = infinity;
    for (std::size_t i = 0; i < count(); ++i) {
      if (of_.probabilities[i] > 0) slowest = std::min(slowest, of_.rates[i]);
    }
    return slowest;
  }

  /// The logarithm of the survival is convex, so Newton's method rises to the root without fail.
  /// Its last step squares the error that stops it.
  [[nodiscard]] double inverse_survival(double p) const override {
    double x = 0;
    for (double excess = 1; excess > 1e-6;) {
      double share = 0;
      double density = 0;
      for (std::size_t i = 0; i < count(); ++i) {
        const double term = of_.probabilities[i] * std::exp(-of_.rates[i] * x);
        share += term;
        density += term * of_.rates[i];
      }
      excess = std::log(share / p);
      if (excess > 0) x += excess * share / density;
    }
    return x;
  }

  [[nodiscard]] double survival_cost() const override { return static_cast<double>(count()); }
  [[nodiscard]] bool may_drag_on() const override { return true; }

  [[nodiscard]] std::optional<PhaseType> phases(std::size_t most) const override {
    if (count() > most) return std::nullopt;
    PhaseType chain{of_.probabilities, std::vector(count(), std::vector<double>(count()))};
    for (std::size_t i = 0; i < count(); ++i) chain.generator[i][i] = -of_.rates[i];
    return chain;
  }

  [[nodiscard]] double cumulant(double theta) const override {
    double sum = 0;
    for (std::size_t i = 0; i < count(); ++i) {
      if (theta >= of_.rates[i]) return infinity;
      sum += of_.probabilities[i] / (1 - theta / of_.rates[i]);
    }
    return std::log(sum);
  }

  [[nodiscard]] SharedLaw tilted(double theta) const override {
    const double total = std::exp(cumulant(theta));
    Hyperexponential slower = of_;
    for (std::size_t i = 0; i < count(); ++i) {
      slower.probabilities[i] /= (1 - theta / of_.rates[i]) * total;
      slower.rates[i] -= theta;
    }
    return make_law(slower);
  }

 private:
  [[nodiscard]] std::size_t count() const { return of_.rates.size(); }

  [[nodiscard]] double share_above(double x) const override {
    double sum = 0;
    for (std::size_t i = 0; i < count(); ++i) {
      sum += of_.probabilities[i] * std::exp(-of_.rates[i] * x);
    }
    return sum;
  }

  Hyperexponential of_;
  boost::random::discrete_distribution<std::size_t> branch_;
};

}  // namespace

SharedLaw make_law(const Hyperexponential& parameters) {
  return std::make_shared<HyperexponentialLaw>(parameters);
}

}  // namespace switchq::sim::families

// Measured values, all equally likely.
#include <algorithm>
#include <cmath>

#include <boost/random/uniform_int_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class EmpiricalLaw : public Law {
 public:
  explicit EmpiricalLaw(const Empirical& parameters)
      : rising_(parameters.values), count_(static_cast<double>(rising_->size())) {}

  void draw(Stream& stream, std::span<double> out) const override {
    const boost::random::uniform_int_distribution<std::size_t> index(0, rising_->size() - 1);
    fill_with(stream, out, [&](Stream& bits) { return (*rising_)[index(bits)]; });
  }

  [[nodiscard]] double moment(int order) const override {
    double sum = 0;
    for (const double value : *rising_) {
      double power = 1;
      for (int i = 0; i < order; ++i) power *= value;
      sum += power;
    }
    return sum / count_;
  }

  [[nodiscard]] double tail_decay_rate() const override { return infinity; }

  [[nodiscard]] double inverse_survival(double p) const override {
    return *(rising_->end() - 1 - static_cast<std::ptrdiff_t>(std::min(p * count_, count_ - 1)));
  }

  [[nodiscard]] double survival_cost() const override { return 4; }
  [[nodiscard]] bool may_drag_on() const override { return true; }

  [[nodiscard]] double cumulant(double theta) const override {
    double sum = 0;
    for (const double value : *rising_) sum += std::exp(theta * value);
    return std::log(sum / count_);
  }

  [[nodiscard]] SharedLaw tilted(double theta) const override {
    return make_law(Discrete{*rising_, std::vector(rising_->size(), 1 / count_)})->tilted(theta);
  }

 private:
  [[nodiscard]] double share_above(double x) const override {
    return static_cast<double>(rising_->end() - std::ranges::upper_bound(*rising_, x)) / count_;
  }

  std::shared_ptr<const std::vector<double>> rising_;
  double count_;
};

}  // namespace

SharedLaw make_law(const Empirical& parameters) {
  return std::make_shared<EmpiricalLaw>(parameters);
}

}  // namespace switchq::sim::families

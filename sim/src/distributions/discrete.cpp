// A distribution on listed values.
#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include <boost/random/uniform_01.hpp>

#include "distributions/choice.hpp"
#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class DiscreteLaw : public Law {
 public:
  explicit DiscreteLaw(const Discrete& parameters) : of_(parameters), choice_(of_.probabilities) {
    std::vector<std::size_t> order(of_.values.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(),
                             [this](std::size_t i) { return of_.values[i]; });
    for (const std::size_t i : order) {
      if (of_.probabilities[i] == 0) continue;
      falling_.push_back(of_.values[i]);
      share_of_largest_.push_back(share_of_largest_.back() + of_.probabilities[i]);
    }
  }

  void draw(Stream& stream, std::span<double> out) const override {
    boost::random::uniform_01<> uniform;
    fill_with(stream, out, [&](Stream& bits) { return of_.values[choice_.at(uniform(bits))]; });
  }

  [[nodiscard]] double moment(int order) const override {
    double sum = 0;
    for (std::size_t i = 0; i < of_.values.size(); ++i) {
      sum += of_.probabilities[i] * std::pow(of_.values[i], order);
    }
    return sum;
  }

  [[nodiscard]] double tail_decay_rate() const override { return infinity; }

  [[nodiscard]] double inverse_survival(double p) const override {
    const std::size_t count =
        std::ranges::upper_bound(share_of_largest_, p) - share_of_largest_.begin();
    return falling_[std::min(count, falling_.size()) - 1];
  }

  [[nodiscard]] double survival_cost() const override { return 1; }
  [[nodiscard]] bool may_drag_on() const override { return true; }

  [[nodiscard]] double cumulant(double theta) const override {
    double sum = 0;
    for (std::size_t i = 0; i < of_.values.size(); ++i) {
      if (of_.probabilities[i] > 0) sum += of_.probabilities[i] * std::exp(theta * of_.values[i]);
    }
    return std::log(sum);
  }

  [[nodiscard]] SharedLaw tilted(double theta) const override {
    const double log_total = cumulant(theta);
    Discrete longer = of_;
    for (std::size_t i = 0; i < of_.values.size(); ++i) {
      if (of_.probabilities[i] > 0)
        longer.probabilities[i] *= std::exp(theta * of_.values[i] - log_total);
    }
    return make_law(longer);
  }

 private:
  [[nodiscard]] double share_above(double x) const override {
    return share_of_largest_[std::ranges::lower_bound(falling_, x, std::greater()) -
                             falling_.begin()];
  }

  Discrete of_;
  Choice choice_;
  /// The values that can occur, largest first, so that a small tail is summed from its far end.
  std::vector<double> falling_;
  /// Entry n is the probability of the n largest.
  std::vector<double> share_of_largest_ = {0};
};

}  // namespace

SharedLaw make_law(const Discrete& parameters) {
  if (parameters.values.size() == 1) return make_law(Deterministic{parameters.values.front()});
  return std::make_shared<DiscreteLaw>(parameters);
}

}  // namespace switchq::sim::families

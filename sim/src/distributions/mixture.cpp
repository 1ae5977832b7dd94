// A mixture of any distributions.
#include <algorithm>

#include <boost/random/discrete_distribution.hpp>

#include "distributions/families.hpp"

namespace switchq::sim::families {
namespace {

class MixtureLaw : public Law {
 public:
  explicit MixtureLaw(const Mixture& parameters) {
    for (std::size_t i = 0; i < parameters.of.size(); ++i) {
      if (parameters.probabilities[i] == 0) continue;
      shares_.push_back(parameters.probabilities[i]);
      parts_.push_back(law_of(parameters.of[i]));
    }
    part_ = boost::random::discrete_distribution<std::size_t>(shares_);
  }

  void draw(Stream& stream, std::span<double> out) const override {
    for (double& x : out) parts_[part_(stream)]->draw(stream, {&x, 1});
  }

  [[nodiscard]] double moment(int order) const override {
    return average([order](const Law& part) { return part.moment(order); });
  }

  [[nodiscard]] double tail_decay_rate() const override {
    double slowest = infinity;
    for (const SharedLaw& part : parts_) slowest = std::min(slowest, part->tail_decay_rate());
    return slowest;
  }

  [[nodiscard]] double inverse_survival(double p) const override {
    return invert_by_bisection(*this, p);
  }

  [[nodiscard]] double survival_cost() const override {
    double sum = 0;
    for (const SharedLaw& part : parts_) sum += part->survival_cost();
    return sum;
  }

  [[nodiscard]] bool may_drag_on() const override { return true; }

  /// The parts' chains side by side.
  [[nodiscard]] std::optional<PhaseType> phases(std::size_t most) const override {
    PhaseType whole;
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      const std::size_t before = whole.initial.size();
      std::optional<PhaseType> chain =
          before < most ? parts_[i]->phases(most - before) : std::nullopt;
      if (!chain) return std::nullopt;
      for (const double share : chain->initial) whole.initial.push_back(shares_[i] * share);
      for (std::vector<double>& row : chain->generator) {
        row.insert(row.begin(), before, 0);
        whole.generator.push_back(row);
      }
    }
    for (std::vector<double>& row : whole.generator) row.resize(whole.initial.size());
    return whole;
  }

 private:
  template <class Value>
  [[nodiscard]] double average(Value value) const {
    double sum = 0;
    for (std::size_t i = 0; i < parts_.size(); ++i) sum += shares_[i] * value(*parts_[i]);
    return sum;
  }

  [[nodiscard]] double share_above(double x) const override {
    return average([x](const Law& part) { return part.survival(x); });
  }

  std::vector<double> shares_;
  std::vector<SharedLaw> parts_;
  boost::random::discrete_distribution<std::size_t> part_;
};

}  // namespace

SharedLaw make_law(const Mixture& parameters) { return std::make_shared<MixtureLaw>(parameters); }

}  // namespace switchq::sim::families

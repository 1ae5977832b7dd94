// The triangular distribution, as a rising and a falling ramp. The formulas are the integrals of
// the ramps' densities 2x and 2(1 - x) on [0, 1], arranged so that nothing cancels.
#include <array>

#include "distributions/family.hpp"

namespace switchq::analytic {
namespace {

/// Up to this |s| × width a ramp's transform is a series, whose terms fall like 2^n / n!.
constexpr double ramp_series_reach = 2;
constexpr int ramp_series_terms = 26;

/// X = start + width × U.
struct Ramp {
  double probability;
  double start;
  double width;
  bool rises;

  /// E U^n.
  [[nodiscard]] double unit_moment(int n) const { return 2.0 / ((rises ? 1 : n + 1) * (n + 2)); }

  template <class T>
  [[nodiscard]] Lst<T> unit_lst(T z) const {
    if (magnitude(z) <= ramp_series_reach) {
      T complement{};
      T slope{};
      for (int n = ramp_series_terms; n >= 1; --n) {
        slope = unit_moment(n) - z * slope * (1.0 / n);
        complement = z * (1.0 / n) * (unit_moment(n) - complement);
      }
      return Lst<T>::with_rounding(1.0 - complement, complement, slope, 16);
    }
    // The integrals of x^n exp(-zx) over [0, 1], by parts.
    const Decay<T> end = decay(z);
    const T inverse = reciprocal(z);
    const T zeroth = end.complement * inverse;
    const T first = (zeroth - end.value) * inverse;
    const T second = (2.0 * first - end.value) * inverse;
    const T value = 2.0 * (rises ? first : zeroth - first);
    const double error = 16 * epsilon * magnitude(inverse) *
                         (magnitude(zeroth) + magnitude(end.value) + (rises ? 0 : 1));
    return {value, 1.0 - value, 2.0 * (rises ? second : first - second), error, error + epsilon};
  }
};

class RampsMeasure final : public ProbabilityMeasure {
 public:
  RampsMeasure(const Triangular& d, std::function<double(double)> tail)
      : d_(d), tail_(std::move(tail)) {}

  [[nodiscard]] double next(double time) const override {
    return time >= d_.max ? infinity : std::max(time, d_.min);
  }
  [[nodiscard]] double end() const override { return d_.max; }
  [[nodiscard]] double tail(double time) const override { return tail_(time); }
  [[nodiscard]] double falling_density(double /*time*/) const override { return infinity; }
  [[nodiscard]] bool needs_splitting(double /*left*/, double /*right*/) const override {
    return false;
  }
  [[nodiscard]] double relative_error() const override { return 0; }

  // Each ramp is integrated over the distance from its foot, to which the density is proportional.
  void for_each_node(double left, double right, const NodeVisitor& visit) const override {
    const auto add = [&](double foot, double direction, double from, double to) {
      if (from >= to) return;
      const double steepness = 2 / ((d_.max - d_.min) * std::abs(d_.mode - foot));
      for_each_gauss_node(from, to, [&](double distance, double weight) {
        visit(foot + direction * distance, weight * steepness * distance);
      });
    };
    add(d_.min, 1, std::max(left, d_.min) - d_.min, std::min(right, d_.mode) - d_.min);
    add(d_.max, -1, d_.max - std::min(right, d_.max), d_.max - std::max(left, d_.mode));
  }

 private:
  Triangular d_;
  std::function<double(double)> tail_;
};

class TriangularFamily final : public WithClosedTransform<TriangularFamily> {
 public:
  explicit TriangularFamily(const Triangular& d)
      : d_(d),
        ramps_{{{(d.mode - d.min) / (d.max - d.min), d.min, d.mode - d.min, true},
                {(d.max - d.mode) / (d.max - d.min), d.mode, d.max - d.mode, false}}} {}

  template <class T>
  [[nodiscard]] Lst<T> transform(T s) const {
    Lst<T> sum{0};
    for (const Ramp& ramp : ramps_) {
      if (ramp.width == 0) continue;
      Lst<T> from_zero = ramp.unit_lst(s * ramp.width);
      from_zero.slope *= ramp.width;
      add_part(sum, ramp.probability, constant_lst(ramp.start, s) * from_zero);
    }
    return sum;
  }
  [[nodiscard]] double cost() const override { return 2; }

  // By the binomial theorem.
  [[nodiscard]] Real moment(int order) const override {
    double sum = 0;
    for (const Ramp& ramp : ramps_) {
      double binomial = 1;
      for (int n = 0; n <= order; ++n) {
        sum += ramp.probability * binomial * whole_power(ramp.start, order - n) *
               whole_power(ramp.width, n) * ramp.unit_moment(n);
        binomial = binomial * (order - n) / (n + 1);
      }
    }
    return rounded(sum, 4 * order);
  }
  [[nodiscard]] bool has_exponential_moment(double /*rate*/) const override { return true; }

  [[nodiscard]] Tails tails(double x) const override {
    Tails sum{0, 0};
    for (const Ramp& ramp : ramps_) {
      if (ramp.width == 0) continue;
      const double passed = std::clamp((x - ramp.start) / ramp.width, 0.0, 1.0);
      const double left = std::clamp(((ramp.rises ? d_.mode : d_.max) - x) / ramp.width, 0.0, 1.0);
      sum.below += ramp.probability * passed * (ramp.rises ? passed : 1 + left);
      sum.above += ramp.probability * left * (ramp.rises ? 1 + passed : left);
    }
    return sum;
  }
  [[nodiscard]] std::unique_ptr<ProbabilityMeasure> measure() const override {
    return std::make_unique<RampsMeasure>(d_, [*this](double x) { return tails(x).above; });
  }

 private:
  Triangular d_;
  std::array<Ramp, 2> ramps_;
};

}  // namespace

std::unique_ptr<Family> make_family(const Triangular& d) {
  return std::make_unique<TriangularFamily>(d);
}

}  // namespace switchq::analytic

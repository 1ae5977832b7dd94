// The uniform distribution on [a, b]. With z = s (b - a), the integrals of its density give
//
//   E exp(-sX) = exp(-sa) (1 - exp(-z)) / z,   E X^n = (a^n + a^(n-1) b + … + b^n) / (n + 1).
#include "distributions/family.hpp"

namespace switchq::analytic {
namespace {

class UniformFamily final : public WithClosedTransform<UniformFamily> {
 public:
  explicit UniformFamily(const Uniform& d) : d_(d) {}

  template <class T>
  [[nodiscard]] Lst<T> transform(T s) const {
    const double width = d_.max - d_.min;
    const T z = s * width;
    const T complement = uniform_complement(z);
    const bool is_small = magnitude(z) <= 1;
    const Decay<T> end = is_small ? Decay<T>{{}, z * (1.0 - complement)} : decay(z);
    const T value = is_small ? 1.0 - complement : end.complement * reciprocal(z);
    const T drop = is_small ? end.complement - complement : value - end.value;
    const T slope = magnitude(z) < 1e-100 ? T{width / 2} : width * drop * reciprocal(z);
    const auto from_zero = Lst<T>::with_rounding(value, complement, slope, 6);
    return d_.min == 0 ? from_zero : constant_lst(d_.min, s) * from_zero;
  }

  [[nodiscard]] Real moment(int order) const override {
    double sum = 0;
    for (int i = 0; i <= order; ++i) sum += std::pow(d_.min, i) * std::pow(d_.max, order - i);
    return rounded(sum / (order + 1), 2 * order);
  }
  [[nodiscard]] bool has_exponential_moment(double /*rate*/) const override { return true; }
  [[nodiscard]] Tails tails(double x) const override {
    const double inside = std::clamp(x, d_.min, d_.max);
    return {(inside - d_.min) / (d_.max - d_.min), (d_.max - inside) / (d_.max - d_.min)};
  }
  [[nodiscard]] std::unique_ptr<ProbabilityMeasure> measure() const override {
    return density_measure(
        {d_.max, [](double w) { return w; }, std::log1p((d_.min - d_.max) / d_.max), 0});
  }

 private:
  Uniform d_;
};

}  // namespace

std::unique_ptr<Family> make_family(const Uniform& d) { return std::make_unique<UniformFamily>(d); }

}  // namespace switchq::analytic

// The unknown is y = 1 - π, the largest root of y = f(y) = 1 - β(s + λy). f is increasing and
// concave, so iterates never pass the root, and neither does Newton's method from above.
#include <switchq/kendall.hpp>

#include <fmt/format.h>

#include <switchq/scenario.hpp>

#include "distributions/law.hpp"

namespace switchq {
namespace {

Distribution resolved_service(double arrival_rate, const Distribution& service) {
  Scenario scenario;
  scenario.classes = {{.arrival_rate = {arrival_rate}, .service = service}};
  return resolve(std::move(scenario)).classes.front().service;
}

void check_argument(std::string_view name, double value) {
  if (!(value >= 0 && std::isfinite(value))) {
    throw InputError(fmt::format("{} must be finite and at least 0, not {}", name, value));
  }
}

void check_ascending(const std::vector<double>& points) {
  if (std::ranges::adjacent_find(points, std::greater_equal()) != points.end()) {
    throw InputError("the points of a grid must be in strictly ascending order");
  }
}

/// The step to point i, in units of the step before it.
double stride_to(const std::vector<double>& points, std::size_t i) {
  return (points[i] - points[i - 1]) / (points[i - 1] - points[i - 2]);
}

}  // namespace

class KendallEquation::Equation {
 public:
  using Image = analytic::Lst<double>;

  Equation(double rate, const Distribution& service)
      : rate_(rate), service_(service), load_(rate * service_.moment(1).value) {}

  /// Checks s, and tells whether the root is y = 0.
  [[nodiscard]] bool is_trivial(double s) const {
    check_argument("s", s);
    return s == 0 && load_ <= 1;
  }

  Image map(double s, double y, KendallRoot& root) const {
    ++root.evaluations;
    return service_.lst(s + rate_ * y);
  }

  /// What rounding in one evaluation does to the root.
  [[nodiscard]] double amplified(double error, const Image& image) const {
    return std::min(error / std::max(1 - rate_ * image.slope, epsilon), 1.0);
  }

  /// Iteration (17) of Bejan (2006), from y = `start`.
  [[nodiscard]] KendallRoot iterate(double s, double start, double tolerance) const {
    check_argument("the tolerance", tolerance);
    KendallRoot root;
    if (is_trivial(s)) return root;
    root.complement = start;
    double step = analytic::infinity;
    double first_step = 0;
    // The steps keep their direction, until rounding takes over.
    while (std::abs(step) > tolerance && !(step * first_step < 0) &&
           root.evaluations < most_evaluations) {
      const Image image = map(s, root.complement, root);
      step = root.complement - image.complement;
      if (first_step == 0) first_step = step;
      root.complement = image.complement;
      // From above, Newton's step covers at least half of the way to the root, even at load 1. From
      // below it passes the root.
      root.error_estimate = amplified(2 * std::abs(step) + image.complement_error, image);
    }
    return root;
  }

  KendallRoot squeeze(double s, double low, double high, double tolerance) const {
    check_argument("the tolerance", tolerance);
    KendallRoot root;
    if (is_trivial(s)) return root;
    // At s = 0 in overload, y = 0 is a root too. Any y that f increases is below the right one.
    if (s == 0) {
      for (low = high / 2; low > 0 && map(s, low, root).complement <= low;) low /= 2;
    }
    for (bool moves = true; moves && high - low > 2 * tolerance;) {
      const Image below = map(s, low, root);
      const Image above = map(s, high, root);
      const double next_low = std::max(low, below.complement - below.complement_error);
      const double next_high = std::min(high, above.complement + above.complement_error);
      moves = (next_low > low || next_high < high) && root.evaluations < most_evaluations;
      low = next_low;
      high = next_high;
    }
    root.complement = (low + high) / 2;
    root.error_estimate = (high - low) / 2 + epsilon * high;
    return root;
  }

  [[nodiscard]] KendallRoot newton(double s) const {
    KendallRoot root;
    if (is_trivial(s)) return root;
    if (std::abs(1 - load_) < 1e-3 && near_critical(s, root)) return root;
    double& y = root.complement = first_guess(s);
    for (int step = 0; step < 200; ++step) {
      const Image image = map(s, y, root);
      const double damping = 1 - rate_ * image.slope;
      const double residual = image.complement - y;
      const double noise = image.complement_error + epsilon * y;
      root.error_estimate = amplified(noise, image);
      if (damping <= 0) {
        y = 1;
        continue;
      }
      const double change = residual / damping;
      y = std::clamp(y + change, 0.0, 1.0);
      // The next step would be of the second order.
      if (std::abs(residual) <= noise || std::abs(change) <= 1e-8 * damping * y) return root;
    }
    root.error_estimate = 1;
    return root;
  }

 private:
  static constexpr double epsilon = analytic::epsilon;

  /// The root for exponential service of the same mean.
  [[nodiscard]] double first_guess(double s) const {
    const double scaled = s * load_ / rate_;
    const double slack = 1 - load_ + scaled;
    const double radical = std::sqrt(slack * slack + 4 * load_ * scaled);
    const double guess =
        slack > 0 ? 2 * scaled / (slack + radical) : (radical - slack) / (2 * load_);
    return guess <= 1 ? guess : 1;
  }

  /// Near load 1 and s = 0, f(y) - y cancels. With u = s + λy the equation is also
  /// s = (1 - ρ) u + λ (m_2 u² / 2 - m_3 u³ / 6 + m_4 u⁴ / 24 - ...), which does not.
  bool near_critical(double s, KendallRoot& root) const {
    const double second = rate_ * service_.moment(2).value / 2;
    const double third = rate_ * service_.moment(3).value / 6;
    const double fourth = rate_ * service_.moment(4).value / 24;
    const double slack = 1 - load_;
    double u = 0;
    double radical = 0;
    for (int round = 0; round < 8; ++round) {
      const double bend = second - u * (third - u * fourth);
      radical = std::sqrt(slack * slack + 4 * bend * s);
      u = slack > 0 ? 2 * s / (slack + radical) : (radical - slack) / (2 * bend);
    }
    const double cut = rate_ * service_.moment(5).value / 120 * std::pow(u, 5);
    if (!(cut <= epsilon * u * radical && u * third <= 0.01 * second)) return false;
    root.complement = (u - s) / rate_;
    // The load itself is known only to rounding, and the root is that sensitive to it.
    const double load_error = rate_ * service_.moment(1).error + epsilon;
    root.error_estimate = load_error * u / (rate_ * radical) + 8 * epsilon * root.complement;
    return true;
  }

  double rate_;
  analytic::Law service_;
  double load_;
};

KendallEquation::KendallEquation(double arrival_rate, const Distribution& service)
    : equation_(std::make_unique<Equation>(arrival_rate, resolved_service(arrival_rate, service))) {
}
KendallEquation::KendallEquation(KendallEquation&&) noexcept = default;
KendallEquation& KendallEquation::operator=(KendallEquation&&) noexcept = default;
KendallEquation::~KendallEquation() = default;

KendallRoot KendallEquation::plain(double s, double tolerance) {
  return equation_->iterate(s, 1, tolerance);
}

// Bejan's (18) is for a regular grid; here the line is followed over any spacing.
std::vector<KendallRoot> KendallEquation::extrapolated(const std::vector<double>& points,
                                                       double tolerance) {
  check_ascending(points);
  std::vector<KendallRoot> roots;
  for (std::size_t i = 0; i < points.size(); ++i) {
    double start = 1;
    if (i >= 2) {
      const double last = roots[i - 1].complement;
      const double rise = std::max(last - roots[i - 2].complement, 0.0) * stride_to(points, i);
      start = (last + std::min(last + rise, 1.0)) / 2;
    }
    roots.push_back(equation_->iterate(points[i], start, tolerance));
  }
  return roots;
}

KendallRoot KendallEquation::two_sided(double s, double tolerance) {
  return equation_->squeeze(s, 0, 1, tolerance);
}

// y rises with s and is concave, so it lies between its last value and the line through the last
// two: (19) in Bejan (2006), here for any spacing and with the earlier errors included.
std::vector<KendallRoot> KendallEquation::along_grid(const std::vector<double>& points,
                                                     double tolerance) {
  check_ascending(points);
  std::vector<KendallRoot> roots;
  for (std::size_t i = 0; i < points.size(); ++i) {
    double low = 0;
    double high = 1;
    if (i >= 1) low = std::max(roots[i - 1].complement - roots[i - 1].error_estimate, 0.0);
    if (i >= 2) {
      const double last = roots[i - 1].complement + roots[i - 1].error_estimate;
      const double rise = last - (roots[i - 2].complement - roots[i - 2].error_estimate);
      high = std::min(last + rise * stride_to(points, i), 1.0);
    }
    roots.push_back(equation_->squeeze(points[i], low, high, tolerance));
  }
  return roots;
}

KendallRoot KendallEquation::newton(double s) { return equation_->newton(s); }

}  // namespace switchq

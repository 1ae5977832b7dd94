#include "distributions/panels.hpp"

#include <numbers>

namespace switchq::analytic {
namespace {

constexpr std::size_t panel_nodes = Panels::node_count;

/// |s| × width up to which the nodes interpolate exp(-sx) within 3e-17.
constexpr double widest_turn = 8;

/// Adds a point mass at `place` in [0, 1], by the barycentric form of Lagrange's polynomials.
void add_point(Panels::Weights& weights, double place, double weight) {
  const Panels::Weights& nodes = Panels::nodes();
  Panels::Weights shares;
  double total = 0;
  for (std::size_t i = 0; i < panel_nodes; ++i) {
    if (std::abs(place - nodes[i]) < 1e-300) {
      weights[i] += weight;
      return;
    }
    const double sign = i % 2 == 0 ? 1 : -1;
    shares[i] = (i == 0 || i == panel_nodes - 1 ? sign / 2 : sign) / (place - nodes[i]);
    total += shares[i];
  }
  const double scale = weight / total;
  for (std::size_t i = 0; i < panel_nodes; ++i) weights[i] += scale * shares[i];
}

/// The weights of a point mass on each node of a panel's lower half, and then of its upper half.
const std::array<Panels::Weights, 2 * panel_nodes>& halves() {
  static const auto table = [] {
    std::array<Panels::Weights, 2 * panel_nodes> shares{};
    for (std::size_t i = 0; i < 2 * panel_nodes; ++i) {
      add_point(shares[i], (Panels::nodes()[i % panel_nodes] + (i < panel_nodes ? 0 : 1)) / 2, 1);
    }
    return shares;
  }();
  return table;
}

/// 1 - exp(-zx) and x exp(-zx) at the nodes x, which every panel of one width shares.
template <class T>
class PanelIntegrand {
 public:
  explicit PanelIntegrand(T z) {
    for (std::size_t i = 0; i < panel_nodes; ++i) {
      const Decay<T> part = decay(z * Panels::nodes()[i]);
      values_[i] = {part.complement, Panels::nodes()[i] * part.value};
    }
  }

  /// Two running sums, so that an addition need not wait for the one before it.
  [[nodiscard]] std::array<T, 2> over(const Panels::Weights& weights) const {
    std::array<T, 2> even{};
    std::array<T, 2> odd{};
    for (std::size_t i = 0; i < panel_nodes; i += 2) {
      for (const std::size_t j : {0, 1}) {
        even[j] += weights[i] * values_[i][j];
        odd[j] += weights[i + 1] * values_[i + 1][j];
      }
    }
    return {even[0] + odd[0], even[1] + odd[1]};
  }

 private:
  std::array<std::array<T, 2>, panel_nodes> values_;
};

}  // namespace

const Panels::Weights& Panels::nodes() {
  static const Weights table = [] {
    Weights places;
    for (std::size_t i = 0; i < node_count; ++i) {
      places[i] = std::pow(std::sin(std::numbers::pi / 2 * double(i) / (node_count - 1)), 2);
    }
    return places;
  }();
  return table;
}

int Panels::level_for(double width) const {
  return std::ilogb(std::clamp(std::min(width, 2 * measure_->end()), 1e-300, 1e303));
}

const Panels::Weights& Panels::weights(int level, double index) {
  const auto known = weights_.find({level, index});
  if (known != weights_.end()) return known->second;
  const double left = std::ldexp(index, level);
  const double right = std::ldexp(index + 1, level);
  Weights sum{};
  if (measure_->needs_splitting(left, right)) {
    for (const std::size_t half : {0, 1}) {
      const Weights& part = weights(level - 1, 2 * index + double(half));
      for (std::size_t i = 0; i < node_count; ++i) {
        for (std::size_t j = 0; j < node_count; ++j)
          sum[j] += part[i] * halves()[half * node_count + i][j];
      }
    }
  } else {
    measure_->for_each_node(left, right, [&](double time, double weight) {
      add_point(sum, (time - left) / (right - left), weight);
    });
  }
  return weights_.emplace(std::pair(level, index), sum).first->second;
}

const Panels::Panel* Panels::panel(int level, std::size_t number) {
  if (work_ != nullptr) work_->spend(2);
  if (latest_row_ == nullptr || level != latest_level_) {
    latest_row_ = &rows_[level];
    latest_level_ = level;
  }
  std::vector<Panel>& row = *latest_row_;
  while (row.size() <= number) {
    if (!row.empty() && row.back().tail == 0) return nullptr;
    const double start = measure_->next(row.empty() ? 0 : std::ldexp(row.back().index + 1, level));
    Panel panel{std::floor(std::ldexp(start, -level))};
    // Further out, neighbouring panels would have the same index.
    if (!(panel.index < 0x1p52)) return nullptr;
    panel.weights = weights(level, panel.index);
    for (std::size_t i = 0; i < node_count; ++i) {
      panel.probability += panel.weights[i];
      panel.rounding_scale += std::abs(panel.weights[i]) * nodes()[i];
    }
    panel.tail = measure_->tail(std::ldexp(panel.index + 1, level));
    row.push_back(panel);
  }
  return &row[number];
}

template <class T>
Lst<T> Panels::lst(T s) {
  // A growing exponential magnifies the rounding of the weights, so it gets narrower panels.
  const bool grows = std::real(s) < 0;
  const int level = level_for((grows ? 1 : widest_turn) / magnitude(s));
  const double width = std::ldexp(1, level);
  const PanelIntegrand<T> integrand(s * width);
  const Decay<T> across = decay(s * width);
  const double steepness = std::max(magnitude(s) * width, magnitude(across.complement));

  Lst<T> sum{0};
  // The transform at the far end of the last panel, where the next one often starts.
  Decay<T> end{1, 0};
  double end_index = 0;
  double tail = 1;
  // Bounds the transform of the tail.
  double rest = std::exp(-std::real(s) * measure_->next(0));
  for (std::size_t count = 0; count < most_panels; ++count) {
    const Panel* part = panel(level, count);
    if (part == nullptr) break;
    const bool follows = part->index == end_index && count % 8 != 7;
    const Decay<T> start = follows ? end : decay(s * (width * part->index));
    const auto [lost, moment] = integrand.over(part->weights);
    const T kept = start.value * (part->probability - lost);
    sum.value += kept;
    sum.complement += start.complement * part->probability + start.value * lost;
    sum.slope += part->index * kept + start.value * moment;
    const double size = rough_magnitude(start.value);
    sum.value_error += size * (part->probability + part->rounding_scale * steepness);
    sum.complement_error += rough_magnitude(start.complement) * part->probability +
                            size * part->rounding_scale * steepness;

    end = {start.value * across.value, start.complement + start.value * across.complement};
    end_index = part->index + 1;
    tail = part->tail;
    rest = tail == 0 ? 0 : tail * rough_magnitude(end.value);
    if (!grows && rest <= epsilon &&
        rest <= epsilon * std::min(sum.value_error, rough_magnitude(sum.complement + tail))) {
      break;
    }
  }
  if (grows && tail == 0) {
    // The tail was cut where it underflows, which a growing exponential can outweigh.
    const double cut = measure_->falling_density(measure_->end());
    rest = cut < 1e-250 ? std::exp(std::log(cut * measure_->end()) - std::real(s) * measure_->end())
                        : 0;
  } else if (rest > epsilon) {
    // Near the imaginary axis the tail is not damped, but it oscillates.
    rest *= std::min(1.0, 2 * measure_->falling_density(width * end_index) / (magnitude(s) * tail));
  }
  return {sum.value, sum.complement + tail, width * sum.slope,
          relative_error() * sum.value_error + rest,
          relative_error() * (sum.complement_error + tail) + rest};
}

template Lst<double> Panels::lst(double);
template Lst<Complex> Panels::lst(Complex);

}  // namespace switchq::analytic

#include "plot/axis.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

namespace switchq::validation {
namespace {

/// Room at each end, as a share of the range, so that markers stay off the frame.
constexpr double padding = 0.035;
constexpr Pen tick_pen{colour::ink, 0.8};
constexpr Pen grid_pen{colour::grid, 0.8};

int floor_log10(double value) { return static_cast<int>(std::floor(std::log10(value) + 1e-9)); }

std::string with_true_minus(const std::string& number) {
  return number.starts_with('-') ? "−" + number.substr(1) : number;
}

Markup power_of_ten(int exponent) {
  return escaped("10") + superscript(with_true_minus(std::to_string(exponent)));
}

Markup decimal(double value, int decimals) {
  return escaped(with_true_minus(fmt::format("{:.{}f}", value + 0.0, std::max(decimals, 0))));
}

/// The least of 1, 2, 5, 10, ... times a power of ten that is at least `value`.
double round_step(double value) {
  const double unit = std::pow(10, floor_log10(value));
  for (const double factor : {1, 2, 5}) {
    if (factor * unit >= value * (1 - 1e-9)) return factor * unit;
  }
  return 10 * unit;
}

}  // namespace

Scale scale_for(const std::vector<double>& values) {
  if (values.empty()) return Scale::linear;
  const auto [least, most] = std::ranges::minmax(values);
  return least > 0 && most >= 50 * least ? Scale::logarithmic : Scale::linear;
}

Axis::Axis(const AxisSpec& spec, std::vector<double> values, int most_ticks)
    : title_(spec.title), scale_(spec.scale) {
  values.insert(values.end(), spec.include.begin(), spec.include.end());
  const bool logarithmic = scale_ == Scale::logarithmic;
  // The bounds keep every difference and power below finite and nonzero.
  std::erase_if(values, [&](double value) {
    return !(std::abs(value) < 1e290) || (logarithmic && value < 1e-290);
  });
  if (values.empty()) values = {1};
  const auto [least, most] = std::ranges::minmax(values);
  if (logarithmic) {
    fit_logarithmic(spec.floor < most ? std::max(least, spec.floor) : least, most, most_ticks);
  } else {
    fit_linear(least, most, most_ticks);
  }
}

void Axis::fit_linear(double least, double most, int most_ticks) {
  if (most - least <= std::max(1e-9 * std::abs(most), 1e-290)) {
    const double spread = std::abs(most) < 1e-280 ? 1 : std::abs(most) / 2;
    if (least != 0) least -= spread;
    most += spread;
  }
  low_ = least - padding * (most - least);
  high_ = most + padding * (most - least);
  const double step = round_step((most - least) / most_ticks);
  const int size = floor_log10(std::max(std::abs(low_), std::abs(high_)));
  const int factored = size < -2 || size > 5 ? size : 0;
  if (factored != 0) title_ = title_ + escaped(" (×") + power_of_ten(factored) + escaped(")");
  for (auto i = std::llround(std::ceil(low_ / step)); static_cast<double>(i) * step <= high_; ++i) {
    const double value = static_cast<double>(i) * step;
    ticks_.push_back(
        {value, decimal(value / std::pow(10, factored), factored - floor_log10(step))});
  }
}

void Axis::fit_logarithmic(double least, double most, int most_ticks) {
  const double span = std::log10(most) - std::log10(least);
  const double margin = std::pow(10, std::min(std::max(padding * span, (1 - span) / 2), 5.0));
  low_ = least / margin;
  high_ = most * margin;
  const int first = floor_log10(low_);
  const int last = floor_log10(high_);
  const bool narrow = span < 1.7;
  const bool plain = first >= -3 && last <= 3;
  const int stride = static_cast<int>(round_step(std::max(1.0, span / most_ticks)));
  for (int exponent = first; exponent <= last; ++exponent) {
    for (int digit = 1; digit <= (span < 8 ? 9 : 1); ++digit) {
      Tick tick{digit * std::pow(10, exponent)};
      if (digit == 1 ? exponent % stride == 0 : narrow && (digit == 2 || digit == 5)) {
        const Markup factor = escaped(digit == 1 ? "" : fmt::format("{}×", digit));
        tick.label = plain ? decimal(tick.value, -exponent) : factor + power_of_ten(exponent);
      }
      if (shows(tick.value) && (stride <= 5 || !tick.label.xml.empty())) ticks_.push_back(tick);
    }
  }
}

void Axis::place(double low_end, double high_end) {
  low_end_ = low_end;
  high_end_ = high_end;
}

double Axis::position(double value) const {
  const auto scaled = [&](double x) {
    return scale_ == Scale::linear ? x : std::log(std::max(x, 1e-300));
  };
  const double share = (scaled(value) - scaled(low_)) / (scaled(high_) - scaled(low_));
  return low_end_ + std::clamp(share, -2.0, 3.0) * (high_end_ - low_end_);
}

double Axis::label_width() const {
  double widest = 0;
  for (const Tick& tick : ticks_) widest = std::max(widest, width_of(tick.label));
  return std::ceil(widest);
}

void Axis::draw_horizontal(Canvas& canvas, const Box& box, bool labelled) const {
  for (const auto& [value, label] : ticks_) {
    const double x = position(value);
    const bool major = !label.xml.empty();
    if (major) canvas.line({{x, box.top}, {x, box.bottom}}, grid_pen);
    canvas.line({{x, box.bottom}, {x, box.bottom + (major ? 4 : 2)}}, tick_pen);
    if (major && labelled && x + width_of(label) / 2 <= canvas_width) {
      canvas.text({x, box.bottom + 14}, label, Anchor::middle);
    }
  }
  if (labelled) canvas.text({(box.left + box.right) / 2, box.bottom + 32}, title_, Anchor::middle);
}

void Axis::draw_vertical(Canvas& canvas, const Box& box) const {
  for (const auto& [value, label] : ticks_) {
    const double y = position(value);
    const bool major = !label.xml.empty();
    if (major) canvas.line({{box.left, y}, {box.right, y}}, grid_pen);
    canvas.line({{box.left, y}, {box.left - (major ? 4 : 2), y}}, tick_pen);
    if (major) canvas.text({box.left - 7, y}, label, Anchor::end);
  }
  canvas.upright_text({10, (box.top + box.bottom) / 2}, title_);
}

}  // namespace switchq::validation

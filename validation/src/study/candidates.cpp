#include "study/candidates.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "output/units.hpp"
#include "study/bounds.hpp"

namespace switchq::studies {
namespace {

/// A finer lattice than this many steps to the largest volume is taken for a continuum.
constexpr double finest_lattice = 1e6;

/// The step changes at powers of ten, so it is taken from just beside a value, on the side to go
/// to.
constexpr double nudge = 1e-9;

/// The quotient, made whole if only rounding keeps it from being so.
double steps_in(double value, double step) {
  const double steps = value / step;
  const double whole = std::round(steps);
  return std::abs(steps - whole) <= 2e-14 * std::abs(whole) ? whole : steps;
}

bool is_whole(double value) { return value == std::round(value); }

/// Adds the values that a volume can take. False if its law is continuous, even in part.
bool add_atoms(const Distribution& volume, std::vector<double>& atoms) {
  if (const auto* mixture = std::get_if<Mixture>(&volume)) {
    return std::ranges::all_of(mixture->of,
                               [&](const Distribution& part) { return add_atoms(part, atoms); });
  }
  if (const auto* discrete = std::get_if<Discrete>(&volume)) {
    atoms.insert(atoms.end(), discrete->values.begin(), discrete->values.end());
  } else if (const auto* empirical = std::get_if<Empirical>(&volume)) {
    atoms.insert(atoms.end(), empirical->values->begin(), empirical->values->end());
  } else if (minimum(volume) == maximum(volume)) {
    atoms.push_back(maximum(volume));
  } else {
    return false;
  }
  return true;
}

/// All values that volumes can take, or nothing if some class has a continuous law.
std::optional<std::vector<double>> volume_atoms(const Scenario& scenario) {
  std::vector<double> atoms;
  for (const CustomerClass& customers : scenario.classes) {
    if (!add_atoms(customers.volume, atoms)) return std::nullopt;
  }
  return atoms;
}

/// The largest number of which all are multiples.
std::optional<double> common_step(const std::vector<double>& atoms) {
  const double largest = *std::max_element(atoms.begin(), atoms.end());
  if (largest == 0) return std::nullopt;
  double parts = 1;
  for (const double atom : atoms) {
    const double coarser = parts;
    while (!is_whole(steps_in(atom, largest / parts))) {
      parts += coarser;
      if (parts > finest_lattice) return std::nullopt;
    }
  }
  return largest / parts;
}

std::vector<double> largest_volumes(const Scenario& scenario) {
  std::vector<double> volumes;
  for (const CustomerClass& customers : scenario.classes) {
    const double largest = maximum(customers.volume);
    if (largest > 0 && std::isfinite(largest)) volumes.push_back(largest);
  }
  std::sort(volumes.rbegin(), volumes.rend());
  volumes.erase(std::unique(volumes.begin(), volumes.end()), volumes.end());
  return volumes;
}

}  // namespace

Candidates::Candidates(Interval range, std::optional<double> step, std::vector<double> teeth)
    : range_(range), step_(step), teeth_(std::move(teeth)) {
  if (step) range_.high = multiple(std::floor(steps_in(range.high, *step)), *step);
}

Candidates Candidates::of(const Search& search, const Scenario& scenario) {
  bool only_volume_limits = true;
  for (const std::string& path : paths_of(search)) {
    const std::string key = validation::last_key(path);
    if (key != "volume_limit" && key != "volume_threshold") only_volume_limits = false;
    if (key != "capacity" && key != "servers" && key != "k" && key != "batch") continue;
    const Interval range{std::ceil(search.between.low), std::floor(search.between.high)};
    if (range.low > range.high) {
      throw InputError(fmt::format("study.between: [{}, {}] holds no whole number, as {} must be",
                                   search.between.low, search.between.high, key));
    }
    return {range, 1};
  }
  if (!only_volume_limits) return {search.between, std::nullopt};
  const auto atoms = volume_atoms(scenario);
  return {search.between, atoms ? common_step(*atoms) : std::nullopt, largest_volumes(scenario)};
}

double Candidates::step_at(double value) const {
  if (step_) return *step_;
  // The floor keeps the way down to 0 finite.
  const double floor = 1e-12 * std::max(std::abs(first()), std::abs(last()));
  const double size = std::max({std::abs(value), floor, std::numeric_limits<double>::min()});
  return std::pow(10.0, std::floor(std::log10(size)) - 5);
}

double Candidates::multiple(double steps, double step) const {
  // Three steps of 0.1 are to be 0.3, not 0.30000000000000004.
  const std::string text = fmt::format("{:.15g}", steps * step);
  double value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return std::clamp(value, first(), last());
}

double Candidates::at_or_above(double value) const {
  if (value <= first()) return first();
  const double step = step_at(value);
  return multiple(std::ceil(steps_in(value, step)), step);
}

double Candidates::after(double value) const {
  const double step = step_at(value + nudge * std::abs(value));
  return multiple(std::floor(steps_in(value, step)) + 1, step);
}

double Candidates::before(double value) const {
  const double step = step_at(value - nudge * std::abs(value));
  return multiple(std::ceil(steps_in(value, step)) - 1, step);
}

std::optional<double> Candidates::between(double low, double high) const {
  const double middle = std::min(at_or_above((low + high) / 2), before(high));
  if (middle > low && middle < high) return middle;
  return std::nullopt;
}

double Candidates::count(double low, double high) const {
  if (!step_) return std::numeric_limits<double>::infinity();
  if (low == high) return 1;
  return std::ceil(steps_in(high, *step_)) - std::floor(steps_in(low, *step_)) + 1;
}

Candidates Candidates::within(Interval range) const {
  Candidates part = *this;
  part.range_ = range;
  return part;
}

Candidates Candidates::negated() const {
  Candidates mirror = within({-last(), -first()});
  mirror.teeth_.clear();
  return mirror;
}

}  // namespace switchq::studies

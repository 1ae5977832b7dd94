#include "study/candidates.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>
#include <string>
#include <utility>

#include <fmt/format.h>

#include "internal/text.hpp"

namespace switchq::studies {
namespace {

/// A finer lattice than this many steps to the largest volume is taken for a continuum.
constexpr double finest_lattice = 1e6;

/// The quotient, made whole if only rounding keeps it from being so.
double steps_in(double value, double step) {
  const double steps = value / step;
  const double whole = std::round(steps);
  return std::abs(steps - whole) <= 2e-14 * whole ? whole : steps;
}

bool is_whole(double value) { return value == std::round(value); }

/// All values that volumes can take, or nothing if some class has a continuous law.
std::optional<std::vector<double>> volume_atoms(const Scenario& scenario) {
  std::vector<double> atoms;
  for (const CustomerClass& customers : scenario.classes) {
    if (const auto* discrete = std::get_if<Discrete>(&customers.volume)) {
      atoms.insert(atoms.end(), discrete->values.begin(), discrete->values.end());
    } else if (const auto* empirical = std::get_if<Empirical>(&customers.volume)) {
      atoms.insert(atoms.end(), empirical->values->begin(), empirical->values->end());
    } else if (minimum(customers.volume) == maximum(customers.volume)) {
      atoms.push_back(maximum(customers.volume));
    } else {
      return std::nullopt;
    }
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
  const std::string key = scenarios::folded(search.find.substr(search.find.rfind('.') + 1));
  if (key == "capacity" || key == "servers" || key == "k") {
    const Interval range{std::ceil(search.between.low), std::floor(search.between.high)};
    if (range.low > range.high) {
      throw InputError(fmt::format("study.between: [{}, {}] holds no whole number, as {} must be",
                                   search.between.low, search.between.high, key));
    }
    return {range, 1};
  }
  if (key != "volume_limit") return {search.between, std::nullopt};
  const auto atoms = volume_atoms(scenario);
  return {search.between, atoms ? common_step(*atoms) : std::nullopt, largest_volumes(scenario)};
}

double Candidates::step_at(double value) const {
  if (step_) return *step_;
  // The floor keeps the way down to 0 finite.
  const double size = std::max({value, 1e-12 * last(), std::numeric_limits<double>::min()});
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
  const double step = step_at(value);
  return multiple(std::floor(steps_in(value, step)) + 1, step);
}

double Candidates::before(double value) const {
  const double step = step_at(value * (1 - 1e-9));
  return multiple(std::ceil(steps_in(value, step)) - 1, step);
}

std::optional<double> Candidates::between(double low, double high) const {
  const double middle = std::min(at_or_above((low + high) / 2), before(high));
  if (middle > low && middle < high) return middle;
  return std::nullopt;
}

double Candidates::count(double low, double high) const {
  if (!step_) return std::numeric_limits<double>::infinity();
  return std::floor(steps_in(high, *step_)) - std::floor(steps_in(low, *step_)) + 1;
}

Candidates Candidates::starting_at(double value) const { return {{value, last()}, step_, teeth_}; }

}  // namespace switchq::studies

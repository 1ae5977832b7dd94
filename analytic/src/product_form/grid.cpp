#include "product_form/grid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "common/room.hpp"
#include "distributions/family.hpp"
#include "distributions/properties.hpp"

namespace switchq::analytic::product_form {
namespace {

/// Atoms stay sharp if their unit cuts the limit into at most this many cells.
constexpr double sharp_cells = 1024;
/// Simpson's rule takes this many steps over a cell.
constexpr std::size_t substeps = 8;
/// A continuous volume with more than this probability in one cell is as good as an atom.
constexpr double resolved_share = 0.25;

/// The probabilities at the nodes 0, step, 2 step, ...
struct Spread {
  std::vector<double> nodes;
  double beyond = 0;
  double roughness = 0;
};

Spread spread_continuous(const Family& volume, double step, std::size_t cells) {
  const std::vector<Tails> tails = volume.tails_along(step / substeps, cells * substeps);
  Spread spread{std::vector<double>(cells + 1), tails.back().above};
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const Tails* points = &tails[cell * substeps];
    // The share of each end is the mean, over the cell, of the probability on that end's side.
    for (std::size_t i = 0; i <= substeps; ++i) {
      const double weight = (i % substeps == 0 ? 1.0 : i % 2 == 1 ? 4 : 2) / (3 * substeps);
      spread.nodes[cell] += weight * between(points[0], points[i]);
      spread.nodes[cell + 1] += weight * between(points[i], points[substeps]);
    }
    if (between(points[0], points[substeps]) > resolved_share) spread.roughness = 1;
  }
  return spread;
}

/// The largest gap between the distribution function of a cell's atoms and a straight line.
double unevenness(const Atom* first, const Atom* end, double step) {
  double total = 0;
  for (const Atom* atom = first; atom != end; ++atom) total += atom->probability;
  double gap = 0;
  double below = 0;
  for (const Atom* atom = first; atom != end; ++atom) {
    const double even = total * (atom->value / step - std::floor(atom->value / step));
    gap = std::max({gap, even - below, below + atom->probability - even});
    below += atom->probability;
  }
  return gap;
}

Spread spread_atoms(std::span<const Atom> atoms, double step, std::size_t cells) {
  Spread spread{std::vector<double>(cells + 1)};
  const Atom* atom = atoms.data();
  const Atom* const end = atom + atoms.size();
  for (std::size_t cell = 0; cell < cells; ++cell) {
    const Atom* first = atom;
    for (; atom != end && atom->value / step < static_cast<double>(cell + 1); ++atom) {
      const double upper = atom->value / step - static_cast<double>(cell);
      spread.nodes[cell] += atom->probability * (1 - upper);
      spread.nodes[cell + 1] += atom->probability * upper;
    }
    spread.roughness += 2 * unevenness(first, atom, step);
  }
  for (; atom != end; ++atom) spread.beyond += atom->probability;
  return spread;
}

LatticeLaw blurred_law(const Spread& spread) {
  LatticeLaw law{{}, spread.beyond};
  for (std::size_t i = 0; i < spread.nodes.size(); ++i) {
    if (spread.nodes[i] == 0) continue;
    law.probabilities.blurred.push_back({static_cast<Key>(i), spread.nodes[i]});
  }
  return law;
}

/// A unit for all the atoms that fit and, if it can be, for the limit too.
std::optional<double> coarse_unit(const std::vector<std::vector<Part>>& volumes, double limit,
                                  double room) {
  std::vector<double> values;
  for (const std::vector<Part>& parts : volumes) {
    for (const Part& part : parts) {
      for (const Atom& atom : part.family->atoms()) {
        if (atom.value <= room) values.push_back(atom.value);
      }
    }
  }
  values.push_back(limit);
  for (int attempt = 0; attempt < 2; ++attempt, values.pop_back()) {
    const auto unit = common_unit(values);
    if (unit && limit / *unit <= sharp_cells) return unit;
  }
  return std::nullopt;
}

}  // namespace

Grids::Grids(const Scenario& scenario, double least_cells, Losses losses)
    : scenario_(scenario), losses_(losses) {
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    volumes_.push_back(parts_of(class_room(scenario, k) > 0 ? scenario.classes[k].volume
                                                            : Deterministic{unbounded}));
    const std::optional<Pairs>& pairs = scenario.classes[k].pairs;
    services_.push_back(pairs && class_room(scenario, k) > 0 ? service_by_volume(*pairs)
                                                             : std::vector<Atom>());
  }
  const double limit = scenario.volume_limit.value_or(0);
  const auto unit = coarse_unit(volumes_, limit, volume_room(scenario));
  are_atoms_sharp_ = unit.has_value();
  step_ = unit.value_or(limit);
  while (limit / step_ < least_cells) step_ /= 2;
}

Grid Grids::next(Budget& budget) {
  Grid grid{std::exchange(step_, step_ / 2)};
  const double cells = scenario_.volume_limit.value_or(0) * (1 + grid_margin) / grid.step + 2;
  budget.spend(cells);
  const auto count = static_cast<std::size_t>(cells);
  for (std::size_t k = 0; k < volumes_.size(); ++k) {
    const std::vector<Part>& parts = volumes_[k];
    LatticeLaw& law = grid.laws.emplace_back();
    if (!services_[k].empty()) {
      law.service = (are_atoms_sharp_ ? sharp_law(services_[k], grid.step, volume_room(scenario_))
                                      : blurred_law(spread_atoms(services_[k], grid.step, count)))
                        .probabilities;
    }
    for (const Part& part : parts) {
      const Family& volume = *part.family;
      LatticeLaw own;
      if (!volume.atoms().empty() && are_atoms_sharp_) {
        own = sharp_law(volume.atoms(), grid.step, volume_room(scenario_));
      } else {
        const auto phases = double(volume.as_gamma() ? 1 : volume.phase_count().value_or(1));
        budget.spend(cells * substeps * (60 + 20 * phases));
        const Spread spread = volume.atoms().empty()
                                  ? spread_continuous(volume, grid.step, count)
                                  : spread_atoms(volume.atoms(), grid.step, count);
        own = blurred_law(spread);
        if (losses_ == Losses::and_volume && spread.beyond > 0) {
          // An atom on the last node counts as beyond it.
          own.mean_beyond =
              mean_beyond(part.distribution, std::nextafter(grid.step * double(count), 0));
        }
        grid.roughness = std::clamp(spread.roughness, grid.roughness, 1.0);
      }
      law.beyond += part.probability * own.beyond;
      law.mean_beyond += part.probability * own.mean_beyond;
      if (parts.size() > 1) {
        add(law.probabilities, own.probabilities, part.probability, budget);
      } else {
        law.probabilities = std::move(own.probabilities);
      }
    }
  }
  return grid;
}

}  // namespace switchq::analytic::product_form

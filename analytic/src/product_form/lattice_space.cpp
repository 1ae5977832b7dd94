#include "product_form/lattice_space.hpp"

#include <algorithm>
#include <cmath>

#include "common/load.hpp"
#include "common/room.hpp"

namespace switchq::analytic::product_form {
namespace {

/// With more values than this and no common unit, even the sums of two are too many to list.
constexpr std::size_t irregular_values = 3000;

Measure work_of(const CustomerClass& customers, const LatticeLaw& law, double unit) {
  const double fixed = mean(customers.service);
  const auto weighted = [&](const Series& probabilities) {
    Series work;
    for (const auto& [key, probability] : probabilities) {
      const double time = fixed + customers.service_per_volume * static_cast<double>(key) * unit;
      if (time > 0) work.push_back({key, probability * time});
    }
    return work;
  };
  return {weighted(law.probabilities.sharp), weighted(law.probabilities.blurred)};
}

/// Every volume counts as 0.
std::unique_ptr<VolumeSpace> unlimited_space(const Scenario& scenario) {
  const std::vector<LatticeLaw> laws(scenario.classes.size(), LatticeLaw{nothing_held()});
  auto space = std::make_unique<LatticeSpace>(scenario, laws, 1, 0);
  for (std::size_t k = 0; k < laws.size(); ++k) {
    space->work[k] = nothing_held();
    scale(space->work[k], class_room(scenario, k) > 0 ? mean_work(scenario.classes[k]) : 0);
  }
  return space;
}

}  // namespace

LatticeLaw sharp_law(std::span<const Atom> atoms, double unit, double room) {
  LatticeLaw law;
  std::vector<Term> terms;
  for (const auto& [value, probability] : atoms) {
    if (value <= room) {
      terms.push_back({std::llround(value / unit), probability});
    } else {
      law.beyond += probability;
    }
  }
  law.probabilities.sharp = collected(std::move(terms));
  return law;
}

LatticeSpace::SummedLaw::SummedLaw(Series series, double beyond)
    : probabilities(std::move(series)), before{0} {
  for (const Term& term : probabilities) {
    before.push_back(before.back() + static_cast<double>(term.weight));
  }
  from_here.assign(before.size(), beyond);
  for (std::size_t i = probabilities.size(); i-- > 0;) {
    from_here[i] = from_here[i + 1] + static_cast<double>(probabilities[i].weight);
  }
}

LatticeSpace::LatticeSpace(const Scenario& scenario, const std::vector<LatticeLaw>& laws,
                           double unit, double blurred_limit)
    : unit_(unit) {
  sharp_edge_.key = static_cast<Key>(std::min(volume_room(scenario) / unit, 2 * largest_key));
  // A blurred key stands for the volumes within half a unit of it.
  const double position = blurred_limit / unit + 0.5;
  blurred_edge_ = {static_cast<Key>(position), position - std::floor(position)};
  ceiling = std::max(sharp_edge_.key, blurred_edge_.key);
  for (std::size_t k = 0; k < laws.size(); ++k) {
    sharp_laws_.emplace_back(laws[k].probabilities.sharp, laws[k].beyond);
    blurred_laws_.emplace_back(laws[k].probabilities.blurred, 0);
    work.push_back(work_of(scenario.classes[k], laws[k], unit));
    rounding += std::numeric_limits<double>::epsilon() * static_cast<double>(work.back().size());
  }
}

Fit LatticeSpace::fit(const Measure& held, std::size_t k, Budget& budget) {
  budget.spend(20 * static_cast<double>(held.size()));
  Fit sum;
  add_weights(sum, held.sharp, sharp_edge_);
  add_weights(sum, held.blurred, blurred_edge_);
  add_admissions(sum, held.sharp, sharp_edge_, sharp_laws_[k], sharp_edge_);
  add_admissions(sum, held.sharp, sharp_edge_, blurred_laws_[k], blurred_edge_);
  add_admissions(sum, held.blurred, blurred_edge_, sharp_laws_[k], blurred_edge_);
  add_admissions(sum, held.blurred, blurred_edge_, blurred_laws_[k], blurred_edge_);
  return sum;
}

void LatticeSpace::add_weights(Fit& sum, const Series& held, Edge own) const {
  for (const auto& [key, weight] : held) {
    if (key > own.key) break;
    const double share = key == own.key ? own.share : 1;
    sum.weight += weight * share;
    sum.held += weight * (share * static_cast<double>(key) * unit_);
  }
}

void LatticeSpace::add_admissions(Fit& sum, const Series& held, Edge own, const SummedLaw& next,
                                  Edge with_next) {
  if (next.from_here.front() == 0) return;
  const Series& sizes = next.probabilities;
  for (const auto& [key, weight] : held) {
    if (key > own.key) break;
    const double share = key == own.key ? own.share : 1;
    const Key space = with_next.key - key;
    const auto first_large = std::ranges::upper_bound(sizes, space, {}, &Term::key) - sizes.begin();
    double admitted = next.before[first_large];
    double refused = share * next.from_here[first_large];
    if (first_large > 0 && sizes[first_large - 1].key == space) {
      const auto on_edge = static_cast<double>(sizes[first_large - 1].weight);
      admitted = next.before[first_large - 1] + on_edge * with_next.share;
      refused += on_edge * (share - with_next.share);
    }
    sum.admitted += weight * admitted;
    sum.refused += weight * refused;
  }
}

std::unique_ptr<VolumeSpace> discrete_space(const Scenario& scenario, std::size_t horizon) {
  if (!scenario.volume_limit) return unlimited_space(scenario);
  const double room = volume_room(scenario);
  std::vector<std::vector<Atom>> atoms;
  std::vector<double> values = {0};
  for (std::size_t k = 0; k < scenario.classes.size(); ++k) {
    atoms.push_back(class_room(scenario, k) > 0 ? atoms_of(scenario.classes[k].volume)
                                                : std::vector<Atom>{{unbounded, 1}});
    if (atoms.back().empty()) return nullptr;
    for (const Atom& atom : atoms.back()) {
      if (atom.value <= room) values.push_back(atom.value);
    }
  }
  // Without a common unit, one far below the rounding of a double does as well, only more slowly.
  const double most = std::ranges::max(values) * static_cast<double>((horizon + 1) * atoms.size());
  const auto common = common_unit(values);
  if (!common && values.size() > irregular_values) return nullptr;
  const double unit = common.value_or(std::min(room, most) / largest_key);
  std::vector<LatticeLaw> laws;
  laws.reserve(atoms.size());
  for (const std::vector<Atom>& of_class : atoms) laws.push_back(sharp_law(of_class, unit, room));
  return std::make_unique<LatticeSpace>(scenario, laws, unit, 0);
}

}  // namespace switchq::analytic::product_form

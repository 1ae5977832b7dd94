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
  Measure work;
  for (const auto& [key, probability] : law.probabilities) {
    const double time = fixed + customers.service_per_volume * static_cast<double>(key) * unit;
    if (time > 0) (law.is_blurred ? work.blurred : work.sharp).push_back({key, probability * time});
  }
  return work;
}

/// Every volume counts as 0.
std::unique_ptr<VolumeSpace> unlimited_space(const Scenario& scenario) {
  const std::vector<LatticeLaw> laws(scenario.classes.size(), LatticeLaw{{{0, 1}}});
  auto space = std::make_unique<LatticeSpace>(scenario, laws, 1, 0);
  for (std::size_t k = 0; k < laws.size(); ++k) {
    space->work[k] = nothing_held();
    scale(space->work[k], class_room(scenario, k) > 0 ? mean_work(scenario.classes[k]) : 0);
  }
  return space;
}

}  // namespace

LatticeLaw sharp_law(const std::vector<Atom>& atoms, double unit, double room) {
  LatticeLaw law;
  std::vector<Term> terms;
  for (const auto& [value, probability] : atoms) {
    if (value <= room) {
      terms.push_back({std::llround(value / unit), probability});
    } else {
      law.beyond += probability;
    }
  }
  law.probabilities = collected(std::move(terms));
  return law;
}

LatticeSpace::SummedLaw::SummedLaw(LatticeLaw from) : law(std::move(from)), before{0} {
  for (const Term& term : law.probabilities) {
    before.push_back(before.back() + static_cast<double>(term.weight));
  }
  from_here.assign(before.size(), law.beyond);
  for (std::size_t i = law.probabilities.size(); i-- > 0;) {
    from_here[i] = from_here[i + 1] + static_cast<double>(law.probabilities[i].weight);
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
    laws_.emplace_back(laws[k]);
    work.push_back(work_of(scenario.classes[k], laws[k], unit));
    rounding += std::numeric_limits<double>::epsilon() * static_cast<double>(work.back().size());
  }
}

Fit LatticeSpace::fit(const Measure& held, std::size_t k, Budget& budget) {
  budget.spend(20 * static_cast<double>(held.size()));
  const SummedLaw& next = laws_[k];
  Fit sum;
  add_fit(sum, held.sharp, sharp_edge_, next, next.law.is_blurred ? blurred_edge_ : sharp_edge_);
  add_fit(sum, held.blurred, blurred_edge_, next, blurred_edge_);
  return sum;
}

void LatticeSpace::add_fit(Fit& sum, const Series& held, Edge own, const SummedLaw& next,
                           Edge with_next) const {
  const Series& sizes = next.law.probabilities;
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
    sum.weight += weight * share;
    sum.held += weight * (share * static_cast<double>(key) * unit_);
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

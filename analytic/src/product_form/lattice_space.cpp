#include "product_form/lattice_space.hpp"

#include <algorithm>
#include <cmath>

#include "common/load.hpp"
#include "common/room.hpp"
#include "distributions/probability_measure.hpp"

namespace switchq::analytic::product_form {
namespace {

/// With more values than this and no common unit, even the sums of two are too many to list.
constexpr std::size_t irregular_values = 3000;

/// Multiplies each weight by `fixed` + `per_key` × its key.
Measure weighted(const Measure& measure, double fixed, double per_key) {
  const auto of_series = [&](const Series& series) {
    Series result;
    for (const auto& [key, weight] : series) {
      const double factor = fixed + per_key * static_cast<double>(key);
      if (factor > 0) result.push_back({key, weight * factor});
    }
    return result;
  };
  return {of_series(measure.sharp), of_series(measure.blurred)};
}

Measure work_of(const CustomerClass& customers, const LatticeLaw& law, double unit) {
  Measure work = weighted(law.probabilities, customers.pairs ? 0 : mean(customers.service),
                          customers.service_per_volume * unit);
  if (!customers.pairs) return work;
  for (const auto part : {&Measure::sharp, &Measure::blurred}) {
    Series terms = work.*part;
    terms.insert(terms.end(), (law.service.*part).begin(), (law.service.*part).end());
    work.*part = collected(std::move(terms));
  }
  return work;
}

/// Every volume counts as 0.
std::unique_ptr<VolumeSpace> unlimited_space(const Scenario& scenario) {
  const std::vector<LatticeLaw> laws(scenario.classes.size(), LatticeLaw{nothing_held()});
  auto space = std::make_unique<LatticeSpace>(scenario, laws, 1, 0, Losses::customers);
  for (std::size_t k = 0; k < laws.size(); ++k) {
    space->work[k] = nothing_held();
    scale(space->work[k], class_room(scenario, k) > 0 ? mean_work(scenario.classes[k]) : 0);
  }
  return space;
}

}  // namespace

std::vector<Atom> service_by_volume(const Pairs& pairs) {
  std::vector<Atom> atoms(pairs.volumes->size());
  for (std::size_t i = 0; i < atoms.size(); ++i) {
    atoms[i] = {(*pairs.volumes)[i], (*pairs.services)[i] / static_cast<double>(atoms.size())};
  }
  return distinct_atoms(std::move(atoms));
}

LatticeLaw sharp_law(std::span<const Atom> atoms, double unit, double room) {
  LatticeLaw law;
  std::vector<Term> terms;
  for (const auto& [value, probability] : atoms) {
    if (value <= room) {
      terms.push_back({std::llround(value / unit), probability});
    } else {
      law.beyond += probability;
      law.mean_beyond += probability * value;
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
                           double unit, double blurred_limit, Losses losses)
    : unit_(unit) {
  sharp_edge_.key = static_cast<Key>(std::min(volume_room(scenario) / unit, 2 * largest_key));
  // A blurred key stands for the volumes within half a unit of it.
  const double position = blurred_limit / unit + 0.5;
  blurred_edge_ = {static_cast<Key>(position), position - std::floor(position)};
  ceiling = std::max(sharp_edge_.key, blurred_edge_.key);
  for (std::size_t k = 0; k < laws.size(); ++k) {
    const Measure& probabilities = laws[k].probabilities;
    laws_.push_back({{probabilities.sharp, laws[k].beyond}, {probabilities.blurred, 0}});
    if (losses == Losses::and_volume) {
      const Measure volumes = weighted(probabilities, 0, unit);
      const double beyond = std::isfinite(laws[k].mean_beyond) ? laws[k].mean_beyond : 0;
      weighted_laws_.push_back({{volumes.sharp, beyond}, {volumes.blurred, 0}});
    }
    work.push_back(work_of(scenario.classes[k], laws[k], unit));
    rounding += std::numeric_limits<double>::epsilon() * static_cast<double>(work.back().size());
  }
}

Fit LatticeSpace::fit(const Measure& held, std::size_t k, Budget& budget) {
  budget.spend(20 * static_cast<double>(held.size()));
  Fit sum = admissions(held, laws_[k]);
  add_weights(sum, held.sharp, sharp_edge_);
  add_weights(sum, held.blurred, blurred_edge_);
  if (!weighted_laws_.empty()) sum.refused_volume = admissions(held, weighted_laws_[k]).refused;
  return sum;
}

Fit LatticeSpace::admissions(const Measure& held, const SplitLaw& next) const {
  Fit sum;
  add_admissions(sum, held.sharp, sharp_edge_, next.sharp, sharp_edge_);
  add_admissions(sum, held.sharp, sharp_edge_, next.blurred, blurred_edge_);
  add_admissions(sum, held.blurred, blurred_edge_, next.sharp, blurred_edge_);
  add_admissions(sum, held.blurred, blurred_edge_, next.blurred, blurred_edge_);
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

std::unique_ptr<VolumeSpace> discrete_space(const Scenario& scenario, std::size_t horizon,
                                            Losses losses) {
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
  for (std::size_t k = 0; k < atoms.size(); ++k) {
    LatticeLaw& law = laws.emplace_back(sharp_law(atoms[k], unit, room));
    const std::optional<Pairs>& pairs = scenario.classes[k].pairs;
    if (pairs && class_room(scenario, k) > 0) {
      law.service = sharp_law(service_by_volume(*pairs), unit, room).probabilities;
    }
  }
  return std::make_unique<LatticeSpace>(scenario, laws, unit, 0, losses);
}

}  // namespace switchq::analytic::product_form

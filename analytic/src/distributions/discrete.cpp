// Distributions on finitely many values: deterministic, discrete and measured. Every formula is a
// sum over the values.
#include <algorithm>
#include <utility>

#include "distributions/family.hpp"

namespace switchq::analytic {
namespace {

/// Up to here a sum over the values is quicker than a quadrature (empirical).
constexpr std::size_t few_values = 32;

class AtomicFamily : public Family {
 public:
  [[nodiscard]] Real moment(int order) const final {
    long double sum = 0;
    for (const Atom& atom : atoms()) sum += atom.probability * whole_power(atom.value, order);
    return rounded(static_cast<double>(sum), order * (atoms().size() == 1 ? 1 : 4));
  }
  [[nodiscard]] bool has_exponential_moment(double /*rate*/) const final { return true; }
  [[nodiscard]] Tails tails(double x) const final {
    Tails sum{0, 0};
    for (const Atom& atom : atoms()) (atom.value <= x ? sum.below : sum.above) += atom.probability;
    return sum;
  }
  [[nodiscard]] std::unique_ptr<ProbabilityMeasure> measure() const final {
    return atomic_measure(atoms());
  }
};

class DiscreteFamily final : public WithClosedTransform<DiscreteFamily, AtomicFamily> {
 public:
  explicit DiscreteFamily(std::vector<Atom> atoms)
      : listed_(atoms.size()), atoms_(distinct_atoms(std::move(atoms))) {}

  template <class T>
  [[nodiscard]] std::optional<Lst<T>> transform(T s) const {
    if (atoms_.size() == 1) return constant_lst(atoms_.front().value, s);
    if (atoms_.size() > few_values) return std::nullopt;
    Lst<T> sum{0};
    for (const Atom& atom : atoms_) add_part(sum, atom.probability, constant_lst(atom.value, s));
    return sum;
  }
  [[nodiscard]] double cost() const override { return std::min(double(listed_), quadrature_cost); }
  [[nodiscard]] std::span<const Atom> atoms() const override { return atoms_; }
  [[nodiscard]] double probability_at(double value) const override {
    const auto atom = std::ranges::lower_bound(atoms_, value, {}, &Atom::value);
    return atom != atoms_.end() && atom->value == value ? atom->probability : 0;
  }

 private:
  std::size_t listed_;
  std::vector<Atom> atoms_;
};

/// A sample can be large, so its atoms are listed only when they are needed.
class SampleFamily final : public AtomicFamily {
 public:
  explicit SampleFamily(const Empirical& sample) : values_(sample.values) {}

  [[nodiscard]] std::span<const Atom> atoms() const override {
    if (!atoms_.empty()) return atoms_;
    for (const double value : *values_) {
      if (atoms_.empty() || atoms_.back().value != value) atoms_.push_back({value, 0});
      ++atoms_.back().probability;
    }
    for (Atom& atom : atoms_) atom.probability /= double(values_->size());
    return atoms_;
  }
  [[nodiscard]] double probability_at(double value) const override {
    const auto [first, end] = std::equal_range(values_->begin(), values_->end(), value);
    return double(end - first) / double(values_->size());
  }

 private:
  std::shared_ptr<const std::vector<double>> values_;
  mutable std::vector<Atom> atoms_;
};

}  // namespace

std::unique_ptr<Family> make_family(const Deterministic& d) {
  return std::make_unique<DiscreteFamily>(std::vector<Atom>{{d.value, 1}});
}

std::unique_ptr<Family> make_family(const Discrete& d) {
  std::vector<Atom> atoms(d.values.size());
  for (std::size_t i = 0; i < atoms.size(); ++i) atoms[i] = {d.values[i], d.probabilities[i]};
  return std::make_unique<DiscreteFamily>(std::move(atoms));
}

std::unique_ptr<Family> make_family(const Empirical& d) {
  const std::size_t size = d.values->size();
  if (size > few_values) return std::make_unique<SampleFamily>(d);
  return make_family(Discrete{*d.values, std::vector(size, 1 / double(size))});
}

}  // namespace switchq::analytic

#include "distributions/distribution.hpp"

#include <type_traits>
#include <variant>

#include "distributions/deterministic.hpp"
#include "distributions/discrete.hpp"
#include "distributions/empirical.hpp"
#include "distributions/erlang.hpp"
#include "distributions/exponential.hpp"
#include "distributions/gamma.hpp"
#include "distributions/hyperexponential.hpp"
#include "distributions/lognormal.hpp"
#include "distributions/mixture.hpp"
#include "distributions/normal.hpp"
#include "distributions/pareto.hpp"
#include "distributions/phase_type.hpp"
#include "distributions/triangular.hpp"
#include "distributions/uniform.hpp"
#include "distributions/weibull.hpp"
#include "file/shorthand.hpp"
#include "internal/facts.hpp"

namespace switchq {
namespace scenarios {
namespace {

struct FamilyReader {
  Words (*keys)();
  Distribution (*read)(const Record&, const Reading&);
};

template <class... Parameters>
FamilyReader reader_named(const Field& name,
                          std::type_identity<std::variant<Parameters...>> /*of*/) {
  constexpr FamilyReader readers[] = {{Family<Parameters>::keys, Family<Parameters>::read}...};
  return readers[name.one_of({Family<Parameters>::name...})];
}

Interval support_of(const Distribution& distribution) {
  return std::visit([]<class D>(const D& d) { return Family<D>::support(d); }, distribution);
}

}  // namespace

Distribution read_distribution(const Field& field, const Reading& reading) {
  const Node map = expand_distribution(field);
  if (!map.is(Node::Kind::map)) field.refuse_as_not("a distribution");
  const Entry* dist = map.find("dist");
  if (!dist) {
    field.refuse(
        "needs the key \"dist\", with a space after each colon, as in {dist: exponential, rate: "
        "2}");
  }
  const FamilyReader family =
      reader_named(Field(*dist->value, field.place() / "dist"), std::type_identity<Distribution>{});
  Words keys = family.keys();
  keys.insert(keys.begin(), "dist");
  return family.read(Record(Field(map, field.place()), keys), reading);
}

void resolve_distribution(Distribution& distribution, const Place& place) {
  distribution = std::visit([&]<class D>(D& d) { return Family<D>::resolved(std::move(d), place); },
                            distribution);
}

Json write_distribution(const Distribution& distribution) {
  const auto write = []<class D>(const D& d) {
    Members members = Family<D>::write(d);
    members.insert(members.begin(), {"dist", json(Family<D>::name)});
    return object(members);
  };
  return std::visit(write, distribution);
}

bool has_atoms(const Distribution& distribution) {
  return std::visit([]<class D>(const D& d) { return Family<D>::is_atomic(d); }, distribution);
}

}  // namespace scenarios

bool Empirical::operator==(const Empirical& other) const {
  using Measured = scenarios::Family<Empirical>;
  return values == other.values || Measured::sample(*this) == Measured::sample(other);
}

// Not defaulted: clang 14 crashes on a defaulted comparison that refers to itself.
bool Mixture::operator==(const Mixture& other) const {
  return probabilities == other.probabilities && of == other.of;
}

double mean(const Distribution& distribution) {
  return std::visit([]<class D>(const D& d) { return scenarios::Family<D>::mean(d); },
                    distribution);
}

double minimum(const Distribution& distribution) { return scenarios::support_of(distribution).low; }

double maximum(const Distribution& distribution) {
  return scenarios::support_of(distribution).high;
}

std::string to_string(const Distribution& distribution) {
  return std::visit([]<class D>(const D& d) { return scenarios::Family<D>::describe(d); },
                    distribution);
}

}  // namespace switchq

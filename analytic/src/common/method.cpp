#include "common/method.hpp"

namespace switchq::analytic {

Applicability applicability(const MethodDescription& description, const Scenario& scenario) {
  const Features unsupported = features_of(scenario).without(description.features);
  if (unsupported.empty()) return description.conditions(scenario);
  return {description.method, false, "it does not cover " + scenarios::describe(unsupported)};
}

}  // namespace switchq::analytic

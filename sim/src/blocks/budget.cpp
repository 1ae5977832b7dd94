#include "blocks/budget.hpp"

namespace switchq::sim {

std::optional<Budget> stated_budget(const RunSettings& settings) {
  if (settings.arrivals) return Budget{static_cast<double>(*settings.arrivals), arrivals_spent};
  if (settings.busy_periods)
    return Budget{static_cast<double>(*settings.busy_periods), periods_spent};
  return std::nullopt;
}

Budget nominal_budget(const RunSettings& settings) {
  Budget budget = stated_budget(settings).value_or(Budget{usual_arrivals});
  if (settings.relative_error) {
    budget.amount =
        std::min(budget.amount, usual_arrivals / (budget.unit == periods_spent ? 10 : 1));
  }
  return budget;
}

Budget in_arrivals(const Budget& budget) {
  if (budget.unit == arrivals_spent) return budget;
  return {std::max(10 * budget.amount, usual_arrivals / 10), arrivals_spent};
}

}  // namespace switchq::sim

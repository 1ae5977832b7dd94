#include <iostream>

#include <switchq/validate.hpp>

int main() {
  using namespace switchq;
  Scenario scenario;
  scenario.classes = {{.name = "urgent", .arrival_rate = {0.2}, .service = Exponential{1}},
                      {.name = "routine", .arrival_rate = {0.3}, .service = Erlang{2, 2}}};
  scenario.run.arrivals = 1'000'000;

  const Validation validation = validate(scenario, {.solve = {.metrics = {Metric::mean_sojourn}}});
  for (const Compared& row : validation.rows) {
    if (!row.estimate || !row.estimate->value || !row.exact || !row.exact->value) continue;
    std::cout << scenario.classes[row.quantity.customer_class.value_or(0)].name << ": simulated "
              << *row.estimate->value << ", exact " << *row.exact->value << '\n';
  }
  std::cout << to_string(validation.verdict) << '\n';
  return validation.verdict == Verdict::agree ? 0 : 1;
}

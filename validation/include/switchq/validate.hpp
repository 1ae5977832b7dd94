// Simulated and analytic values side by side. docs/validating.md says how they are judged.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <switchq/results.hpp>
#include <switchq/scenario.hpp>
#include <switchq/simulate.hpp>
#include <switchq/solve.hpp>

namespace switchq {

enum class Verdict {
  agree,
  disagree,
  /// The evidence is too weak to tell.
  inconclusive,
  /// There is nothing to compare with.
  no_reference,
};

std::string_view to_string(Verdict verdict);

/// The chance, by design, that a correct simulator and solver disagree anywhere in a run.
inline constexpr double default_false_alarm = 1e-3;

/// One of a scenario's `expected` rows, checked.
struct CheckedValue {
  Expected expected;
  /// Whether the value is within its tolerance of the solver's; empty if the solver gave none.
  std::optional<bool> fits_solver;
  /// The same for the simulator's family-wise interval; empty without a reliable estimate.
  std::optional<bool> fits_simulation;
  /// A misprint agrees when it is refuted.
  Verdict verdict = Verdict::inconclusive;
};

/// All that is known about one quantity.
struct Compared {
  Quantity quantity;
  std::optional<Estimate> estimate;
  std::optional<Computed> exact;
  std::vector<CheckedValue> expected;
  Verdict verdict = Verdict::no_reference;
  /// The interval by which the estimate is judged: wider than its own, as many rows are tested.
  std::optional<Interval> family_interval;
  /// |estimate - exact| as a share of what chance and rounding allow; above 1 they disagree.
  std::optional<double> discrepancy;
  /// The reason for the verdict, where the numbers do not show it.
  std::string note;
};

/// A law that the simulated values must obey, and that needs no solver.
struct Identity {
  enum class Law {
    customer_counts,
    flow_balance,
    littles_law,
    time_shares,
    littles_law_for_waits,
    abandonment_rate
  };

  Law law = Law::customer_counts;
  /// Empty for the whole system.
  std::optional<std::size_t> customer_class;
  double left = 0;
  double right = 0;
  /// How far apart chance and rounding may put the two sides.
  double allowed = 0;
  Verdict verdict = Verdict::agree;
};

std::string_view to_string(Identity::Law law);

struct Validation {
  Scenario scenario;
  /// Where the scenario came from. The caller may set it, to tell several apart in the output.
  std::string file;
  /// The scenario that was solved, if not `scenario` itself.
  std::optional<Scenario> reference;
  Simulation simulation;
  Solution solution;
  /// One for each quantity, in their order.
  std::vector<Compared> rows;
  std::vector<Identity> identities;
  Verdict verdict = Verdict::no_reference;
  /// Why, in a sentence or two.
  std::string reason;
};

/// Pairs the rows by quantity and judges them as one family. A caller with several families
/// divides `false_alarm` among them.
std::vector<Compared> compare(const std::vector<Estimate>& estimates,
                              const std::vector<Computed>& exact,
                              double false_alarm = default_false_alarm);

/// Judges finished runs: every row, the scenario's `expected` values, and the identities.
Validation compare(const Scenario& scenario, Simulation simulation, Solution solution,
                   double false_alarm = default_false_alarm);

/// `reference` with the measuring points of `scenario`, whose classes it matches by position.
/// Throws `InputError` if their numbers differ.
Scenario as_reference(Scenario reference, const Scenario& scenario);

struct ValidateOptions {
  /// If `stability` is empty, it is filled in. `metrics` follows from that of `solve`.
  SimulateOptions simulate;
  /// If `metrics` is not empty, only those metrics are compared.
  SolveOptions solve;
  /// Solve this instead; see `as_reference`.
  std::optional<Scenario> reference;
  double false_alarm = default_false_alarm;
};

/// Simulates, solves and compares. Throws `InputError`.
Validation validate(const Scenario& scenario, const ValidateOptions& options = {});

/// The gravest of the verdicts: `disagree`, `inconclusive`, `no_reference`, `agree`.
Verdict overall_verdict(const std::vector<Validation>& validations);

}  // namespace switchq

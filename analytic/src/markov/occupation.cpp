#include "markov/occupation.hpp"

#include <limits>

#include "common/assumptions.hpp"
#include "markov/iteration.hpp"
#include "markov/ordering.hpp"

namespace switchq::analytic::markov {
namespace {

// Multiplications for one elimination: what is spent before iteration is tried, and after it fails.
// Empirical: on the chains of tools/bench/markov_bench.cpp, iteration costs about the cheap work.
constexpr double cheap_work_per_state = 5000;
constexpr double cheap_work = 2e7;
constexpr double dear_work = 4e9;

/// Scaled by `unit`.
std::vector<double> narrowed(const std::vector<Wide>& values, Wide unit) {
  std::vector<double> result(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) result[i] = ratio(values[i], unit);
  return result;
}

std::vector<Wide> widened(const std::vector<double>& values, Wide unit) {
  std::vector<Wide> result(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) result[i] = unit * values[i];
  return result;
}

}  // namespace

OccupationSolver::OccupationSolver(const Chain& chain, const SolveOptions& options)
    : chain_(chain),
      options_(options),
      plan_(find_plan(chain, cheap_work + cheap_work_per_state * static_cast<double>(chain.size()),
                      options)) {}

std::optional<Occupation> OccupationSolver::solve(const std::vector<Wide>& source,
                                                  double discount) {
  if (is_interrupted(options_)) return std::nullopt;
  if (!plan_) {
    if (auto iterated = iterate(source, discount)) return iterated;
    plan_ = find_plan(chain_, dear_work, options_);
  }
  if (!plan_) return std::nullopt;
  return eliminate(*plan_, source, discount);
}

std::optional<Occupation> OccupationSolver::eliminate(const Plan& plan,
                                                      const std::vector<Wide>& source,
                                                      double discount) {
  // By the Markov chain tree theorem, each time is a ratio of sums of products of n rates. So
  // relative changes of ε in the rates move it by at most 2 n ε, and rounding acts alike.
  const double error =
      4 * static_cast<double>(chain_.size() + 8) * std::numeric_limits<double>::epsilon();
  if (discount > 0) {  // no time exceeds 1 / discount, so doubles have range enough
    const Elimination<double> discounted(chain_, plan, discount, options_);
    if (is_interrupted(options_)) return std::nullopt;
    return Occupation{widened(discounted.occupation(narrowed(source, 1)), 1), error, 1e-250};
  }
  if (!undiscounted_) undiscounted_.emplace(chain_, plan, 0, options_);
  if (is_interrupted(options_)) return std::nullopt;
  return Occupation{undiscounted_->occupation(source), error};
}

std::optional<Occupation> OccupationSolver::iterate(const std::vector<Wide>& source,
                                                    double discount) const {
  const Wide unit = sum_of(source);
  const auto result = iterate_occupation(chain_, narrowed(source, unit), discount, options_);
  if (!result) return std::nullopt;
  return Occupation{widened(result->times, unit), result->relative_error, 1e-100};
}

}  // namespace switchq::analytic::markov

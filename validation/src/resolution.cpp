#include "resolution.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "internal/facts.hpp"
#include "rows.hpp"

namespace switchq::validation {
namespace {

using scenarios::is_certain;

/// A metric whose rows are main ones, if they are above 0 and at least `least`.
struct MainMetric {
  Metric metric;
  double least = 0;
  bool for_system_only = false;
};

// Any other metric is tested too, but may be coarse. The limits are empirical: below them, the
// default budget cannot resolve 5%. Idle spells are fewer and longer than losses, so their share is
// the harder to estimate.
constexpr MainMetric main_metrics[] = {{Metric::mean_number},
                                       {Metric::mean_sojourn},
                                       {Metric::serving_probability},
                                       {Metric::idle_probability, 0.05},
                                       {Metric::loss_probability, 0.01, true}};

bool never_enters(const Simulation& simulation, std::size_t k) {
  const Estimate* number = find_row(simulation.rows, {Metric::mean_number, k});
  return number != nullptr && is_certain(*number) && number->value == 0.0;
}

/// Whether both sides give the row, and a run can learn something about it.
bool is_observable(const Compared& row, const Simulation& simulation) {
  if (!row.estimate || !row.exact || is_certain(*row.estimate)) return false;
  const auto k = row.quantity.customer_class;
  return row.estimate->value || !k || !never_enters(simulation, *k);
}

bool is_main(const Compared& row) {
  if (!row.estimate->value && !row.exact->value) return false;
  const double size = row.exact->value ? *row.exact->value : *row.estimate->value;
  return std::ranges::any_of(main_metrics, [&](const MainMetric& main) {
    return row.quantity.metric == main.metric && size > 0 && size >= main.least &&
           !(main.for_system_only && row.quantity.customer_class);
  });
}

bool is_system_transform(const Compared& row) {
  return row.quantity.metric == Metric::busy_period_lst && !row.quantity.customer_class;
}

/// Whether busy periods are too few for the transform in `row` to be a main row, as in a large
/// pool. With n of them, a transform of value p is resolved to about 4.5 / sqrt(n p), where 4.5
/// standard errors are the family-wise interval. The default 1e7 arrivals bring about n = 1e7 × the
/// idle probability, so 5% needs idle × p of about 1e-3. An overloaded system is never idle, but
/// its busy periods are simulated apart.
bool seldom_empties(const Solution& solution, const Compared& row) {
  const Computed* idle = find_row(solution.rows, {Metric::idle_probability});
  const double share = idle == nullptr ? 0 : idle->value.value_or(0);
  return share > 0 && share * *row.exact->value < 1e-3;
}

/// Of the accepted rows that have a nonzero exact value, the best resolved one of each metric.
template <class Accept>
std::vector<Compared*> best_resolved(const std::vector<Compared*>& rows, Accept accept) {
  std::map<Metric, Compared*> best;
  for (Compared* row : rows) {
    if (!accept(*row) || row->exact->value.value_or(0) == 0) continue;
    Compared*& leader = best[row->quantity.metric];
    if (leader == nullptr || resolution(*row) < resolution(*leader)) leader = row;
  }
  std::vector<Compared*> result;
  result.reserve(best.size());
  for (const auto& [metric, row] : best) result.push_back(row);
  return result;
}

}  // namespace

double half_width(const Compared& row) {
  const double value = *row.estimate->value;
  return std::max(row.family_interval->high - value, value - row.family_interval->low);
}

double resolution(const Compared& row) {
  if (!is_tested(row)) return std::numeric_limits<double>::infinity();
  return (half_width(row) + row.exact->error_estimate) / std::abs(*row.exact->value);
}

std::vector<Compared*> main_rows(Validation& validation) {
  std::vector<Compared*> rows;
  for (Compared& row : validation.rows) {
    if (is_observable(row, validation.simulation)) rows.push_back(&row);
  }
  std::vector<Compared*> result = best_resolved(rows, is_system_transform);
  std::erase_if(result,
                [&](const Compared* row) { return seldom_empties(validation.solution, *row); });
  for (Compared* row : rows) {
    if (is_main(*row)) result.push_back(row);
  }
  // With the usual ones filtered out, the metrics that were asked for are the main ones.
  if (result.empty()) result = best_resolved(rows, [](const Compared&) { return true; });
  return result;
}

}  // namespace switchq::validation

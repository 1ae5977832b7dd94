// Judging single rows, and finding them.
#pragma once

#include <algorithm>
#include <vector>

#include <switchq/validate.hpp>

namespace switchq::validation {

/// The confidence at which the intervals of all reliable estimates hold together (Bonferroni).
double family_confidence(const std::vector<Estimate>& estimates, double false_alarm);

/// Checks `expected` against `solved`, which may be null, and the row's interval.
void add_expected(Compared& row, const Expected& expected, const Computed* solved);

/// Whether the row has both an estimate and an exact value, and the estimate can be trusted.
bool is_tested(const Compared& row);

/// Orders rows by how much they speak against agreement.
bool is_worse(const Compared& a, const Compared& b);

Verdict graver(Verdict a, Verdict b);

/// An empty list of metrics selects them all.
inline bool is_selected(const std::vector<Metric>& metrics, Metric metric) {
  return metrics.empty() || std::ranges::count(metrics, metric) > 0;
}

template <class Row>
void keep_only(const std::vector<Metric>& metrics, std::vector<Row>& rows) {
  std::erase_if(rows, [&](const Row& row) { return !is_selected(metrics, row.quantity.metric); });
}

/// The row for `quantity` among rows in the order of their quantities, or null.
template <class Rows>
auto find_row(Rows& rows, const Quantity& quantity) -> decltype(rows.data()) {
  const auto found = std::partition_point(rows.begin(), rows.end(),
                                          [&](const auto& row) { return row.quantity < quantity; });
  return found != rows.end() && found->quantity == quantity ? &*found : nullptr;
}

}  // namespace switchq::validation

// Stability criteria that compare the work brought in with the work that the servers can do.
#pragma once

#include <cstddef>

#include <switchq/scenario.hpp>

namespace switchq::analytic {

/// The mean work of a customer, at speed 1; may be infinite.
double mean_work(const CustomerClass& customers);

/// Whether nothing keeps the number of class k finite: no count, and no volume that it must have.
bool can_grow_for_ever(const Scenario& scenario, std::size_t k);

/// The servers' worth of work that class k brings in while its queue is very long. Under a volume
/// limit only customers without volume count, since the others cannot pile up.
double backlog_load(const Scenario& scenario, std::size_t k);

/// Whether the classes that can grow for ever bring in as much as the servers can do. That decides
/// stability for one class, and under processor sharing.
bool is_overloaded(const Scenario& scenario);

}  // namespace switchq::analytic

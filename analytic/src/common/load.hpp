// The work that customers bring in, in units of one server's time.
#pragma once

#include <cstddef>

#include <switchq/scenario.hpp>

namespace switchq::analytic {

/// The mean work of a customer, at speed 1; may be infinite.
double mean_work(const CustomerClass& customers);

/// Whether no limit keeps the number of class k finite: no count, and no volume that it must have.
bool can_grow_for_ever(const Scenario& scenario, std::size_t k);

/// The customers of class k that join a very long queue per unit time. Under a limit on volume only
/// those without volume count, since the others cannot pile up.
double backlog_rate(const Scenario& scenario, std::size_t k);

/// The servers' worth of work that those customers bring in.
double backlog_load(const Scenario& scenario, std::size_t k);

/// Whether the classes that can grow for ever bring in as much as the servers can do. That decides
/// stability for one class, and under processor sharing.
bool is_overloaded(const Scenario& scenario);

}  // namespace switchq::analytic

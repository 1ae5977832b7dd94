// Result rows as named fields, from which both JSON and CSV are written.
#pragma once

#include <string>

#include <switchq/validate.hpp>

#include "output/serialise.hpp"

namespace switchq::validation {

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json record(const Scenario& scenario, const Computed& row);
Json record(const Scenario& scenario, const Estimate& row);
Json record(const Scenario& scenario, const Compared& row);
Json record(const Scenario& scenario, const Identity& identity);

template <class Row>
Json records(const Scenario& scenario, const std::vector<Row>& rows) {
  Json list = Json::array();
  for (const Row& row : rows) list.push_back(record(scenario, row));
  return list;
}

/// The work behind a result. The names are empty if nothing was simulated.
struct Work {
  std::uint64_t arrivals = 0;
  double seconds = 0;
  std::string estimator;
  std::string engine;
  unsigned threads = 1;
  std::size_t ranks = 1;
};

/// `format`, `scenario` and `run`: what every JSON result starts with.
Json document(const Scenario& scenario, const Work& work);

}  // namespace switchq::validation

#include "engine/invariants.hpp"

#include <stdexcept>
#include <string>

namespace switchq::sim {

void report_broken_invariant(const char* what, double now, std::size_t arrivals) {
  throw std::logic_error(std::string(what) + ", at time " + std::to_string(now) +
                         " of the latest busy period, after " + std::to_string(arrivals) +
                         " arrivals");
}

}  // namespace switchq::sim

// Use `law_of` of distributions/law.hpp instead.
#pragma once

#include "engine/variates.hpp"

namespace switchq::sim {

class Tail {
 public:
  Tail(const Distribution& distribution, Source /*source*/) : law_(law_of(distribution)) {}
  [[nodiscard]] double survival(double x) const { return law_->survival(x); }

 private:
  SharedLaw law_;
};

}  // namespace switchq::sim

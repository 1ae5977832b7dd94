// The service time of a measured pair, given its volume.
#pragma once

#include <utility>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::sim {

/// Drawing a volume from its own law, and later a service among the pairs with that volume, draws
/// a pair. It also says what a repeated service is, and lets splitting draw either one anew.
class PairedServices {
 public:
  explicit PairedServices(const Pairs& pairs);

  /// One of the services of this volume that exceed `above`, picked by a variate on [0, 1).
  /// `above` itself if there is none.
  [[nodiscard]] double pick(double volume, double above, double uniform) const;

 private:
  /// Volume and service, in ascending order.
  std::vector<std::pair<double, double>> pairs_;
};

}  // namespace switchq::sim

// The ways of representing total volumes by keys.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include <switchq/scenario.hpp>

#include "distributions/properties.hpp"
#include "product_form/measure.hpp"

namespace switchq::analytic::product_form {

/// Sums over total volumes within the limit.
struct Fit {
  Wide weight;
  /// Weighted by the volume.
  Wide held;
  /// Weighted by the chance that one more customer of a class fits, and that it does not.
  Wide admitted;
  Wide refused;
  /// Weighted by E[that customer's volume; it does not fit], with `Losses::and_volume`.
  Wide refused_volume;
};

/// What is summed of the arrivals that do not fit. Volumes without a finite mean are left out.
enum class Losses { customers, and_volume };

/// For each distinct volume, E[service; that volume] in the place of its probability.
std::vector<Atom> service_by_volume(const Pairs& pairs);

class VolumeSpace {
 public:
  virtual ~VolumeSpace() = default;

  /// With the volumes of class k for `admitted` and `refused`.
  virtual Fit fit(const Measure& held, std::size_t k, Budget& budget) = 0;

  /// For each class, the mean work of a customer split by its volume: Tikhonenko's A(x).
  std::vector<Measure> work;
  /// Larger keys do not fit.
  Key ceiling = 0;
  /// Relative, beyond that of adding and multiplying.
  double rounding = 0;
  /// The volumes are long mixtures, which a grid may handle much faster.
  bool has_mixtures = false;
};

/// The largest number of which all `values` are whole multiples, to rounding, if those multiples
/// are of moderate size.
std::optional<double> common_unit(const std::vector<double>& values);

/// The keys of exact spaces go up to about this.
inline constexpr double largest_key = 0x1p60;

// Exact spaces hold up to `horizon` customers of each class, and are null where they do not apply.

/// For no volume limit, or for volumes on finitely many values. A key is a volume.
std::unique_ptr<VolumeSpace> discrete_space(const Scenario& scenario, std::size_t horizon,
                                            Losses losses);

/// For gamma and phase-type volumes. A key is the shape of a gamma distribution.
std::unique_ptr<VolumeSpace> gamma_space(const Scenario& scenario, std::size_t horizon,
                                         Losses losses);

}  // namespace switchq::analytic::product_form

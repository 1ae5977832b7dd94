// The ways in which a scenario goes beyond M/G/1 with preemptive resume. Each method, stability
// rule, estimator and check lists the features that it supports, so a new one is refused until it
// is added to that list. Not installed.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include <switchq/scenario.hpp>

namespace switchq::scenarios {

enum class Feature {
  several_classes,
  switchovers,
  switchover_from,
  repeated_switches,
  repeated_service,
  identical_repeats,
  preemptive_loss,
  no_preemption,
  several_servers,
  unlimited_servers,
  processor_sharing,
  fifo,
  volume_limit,
  capacity,
  class_capacity,
  class_volume_limit,
  volume_threshold,
  push_out,
  patience,
  idle_stay,
  idle_switch_to,
  queue_dependent_speed,
  service_per_volume,
  pairs,
  queue_dependent_arrivals,
  renewal_arrivals,
  markovian_arrivals,
  marked_arrivals,
  replay,
  batches,
};

class Features {
 public:
  constexpr Features() = default;
  constexpr Features(std::initializer_list<Feature> features) {
    for (const Feature feature : features) add(feature);
  }

  constexpr void add(Feature feature) { bits_ |= bit(feature); }
  [[nodiscard]] constexpr bool has(Feature feature) const { return (bits_ & bit(feature)) != 0; }
  [[nodiscard]] constexpr bool has_any(Features others) const {
    return (bits_ & others.bits_) != 0;
  }
  [[nodiscard]] constexpr bool is_within(Features supported) const {
    return without(supported).empty();
  }
  [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }

  [[nodiscard]] constexpr Features with(Features others) const {
    others.bits_ |= bits_;
    return others;
  }
  [[nodiscard]] constexpr Features without(Features others) const {
    others.bits_ = bits_ & ~others.bits_;
    return others;
  }

  /// In the order of `Feature`.
  [[nodiscard]] std::vector<Feature> list() const;

 private:
  static constexpr std::uint64_t bit(Feature feature) {
    return std::uint64_t{1} << static_cast<unsigned>(feature);
  }

  std::uint64_t bits_ = 0;
};

/// Of a resolved scenario.
Features features_of(const Scenario& scenario);

struct FeatureName {
  /// Fits "does not cover ...".
  std::string_view phrase;
  /// The scenario key that brings it in.
  std::string_view key;
};

FeatureName name_of(Feature feature);

/// For messages: impatient customers ("patience") and push-out ("push_out").
std::string describe(Features features);

}  // namespace switchq::scenarios

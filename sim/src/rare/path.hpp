// What a trial of splitting has besides its engine, which it watches.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <optional>

#include "rare/likelihood.hpp"
#include "rare/readings.hpp"
#include "rare/scorer.hpp"

namespace switchq::sim {

struct Path : Readings {
  Path(const ReadingRules& rules, Scorer& block_scorer) : Readings(rules), scorer(&block_scorer) {}

  /// What the trial's losses count for.
  [[nodiscard]] double weight() const {
    // 2^−splits, without a call.
    const auto share = std::bit_cast<double>(static_cast<std::uint64_t>(1023 - splits) << 52);
    return likelihood ? share * std::exp(likelihood->log_ratio()) : share;
  }

  void pushed_out(std::size_t k, const Customer& who, double now, std::int64_t present) {
    Readings::pushed_out(k, who, now, present);
    if (is_measured) scorer->pushed_out(k, who.volume, weight(), level);
  }

  void service_started(std::size_t k, const Customer& who, double now, double work, Attempt attempt,
                       std::int64_t /*present*/) {
    if (likelihood) likelihood->service_started(k, who, now, work, attempt);
  }
  void service_interrupted(std::size_t k, const Customer& /*who*/, double now, double work) {
    if (likelihood) likelihood->service_interrupted(k, now, work);
  }
  void switch_started(std::size_t k, double now, double work, Attempt attempt) {
    if (likelihood) likelihood->switch_started(k, now, work, attempt);
  }
  void switch_interrupted(std::size_t k, double now, double work) {
    if (likelihood) likelihood->switch_interrupted(k, now, work);
  }

  Scorer* scorer;
  /// Only in a tilted system.
  std::optional<Likelihood> likelihood;
  /// How congested the system is.
  std::size_t level = 0;
  /// 2^splits trials follow this history on average. Without a tilt it equals `level`.
  int splits = 0;
  /// The trial ends when `splits` falls below this.
  int born_at = 0;
  /// False during the warm-up, when the level is kept up to date but no copies are made.
  bool is_measured = false;
};

}  // namespace switchq::sim

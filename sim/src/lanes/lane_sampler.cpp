#include "lanes/lane_sampler.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>
#include <variant>

#include "distributions/law.hpp"

namespace switchq::sim {
namespace {

using Batch = std::span<double>;

/// A uniform variate is at least 2^−53, so a product of this many cannot underflow.
constexpr int most_multiplied_phases = 19;

/// Empirical: up to here, comparing a vector with every share is quicker than an alias table.
constexpr std::size_t most_compared_outcomes = 32;

/// Room for a second variate for each place of a piece of a batch.
using Scratch = std::array<double, 256>;

LaneSampler through_scalar_sampler(const Distribution& distribution) {
  return [law = law_of(distribution)](LaneStream& stream, Batch out) {
    law->draw(stream.scalar, out);
  };
}

LaneSampler erlang_sampler(int phases, double rate) {
  return [phases, scale = 1 / rate](LaneStream& stream, Batch out) {
    stream.run.erlangs(stream.generators, phases, scale, out.data(), out.size());
  };
}

/// Marsaglia and Tsang, "A simple method for generating gamma variables", ACM TOMS 26 (2000), for a
/// shape of at least 1: d v³ with v = 1 + x/√(9d), accepted if log u < x²/2 + d (1 − v³ + log v³).
void fill_with_gammas(LaneStream& stream, double shape, double scale, Batch out) {
  const double d = shape - 1. / 3;
  const double spread = 1 / std::sqrt(9 * d);
  Scratch normals;
  Scratch exponentials;
  Scratch logs;
  for (std::size_t filled = 0; filled < out.size();) {
    // Over 95% are accepted, so a few more than are missing will usually do.
    const std::size_t missing = out.size() - filled;
    const std::size_t size = std::min(normals.size(), (missing / lane_count + 2) * lane_count);
    stream.run.normals(stream.generators, normals.data(), size);
    stream.run.erlangs(stream.generators, 1, 1, exponentials.data(), size);
    for (std::size_t i = 0; i < size; ++i) logs[i] = std::max(1 + spread * normals[i], 1e-100);
    stream.run.take_logs(logs.data(), size);
    for (std::size_t i = 0; i < size && filled < out.size(); ++i) {
      const double x = normals[i];
      const double v = 1 + spread * x;
      const double cube = v * v * v;
      out[filled] = d * cube * scale;
      filled += v > 0 && -exponentials[i] < x * x / 2 + d * (1 - cube + 3 * logs[i]) ? 1 : 0;
    }
  }
}

/// Draws with `first`, and multiplies by what `second` draws.
LaneSampler product_sampler(LaneSampler first, LaneSampler second) {
  return [first = std::move(first), second = std::move(second)](LaneStream& stream, Batch out) {
    first(stream, out);
    Scratch factors;
    for (std::size_t start = 0; start < out.size(); start += factors.size()) {
      const std::size_t size = std::min(factors.size(), out.size() - start);
      second(stream, Batch(factors).first(size));
      for (std::size_t i = 0; i < size; ++i) out[start + i] *= factors[i];
    }
  };
}

/// exp(factor × E + shift) for a unit exponential E.
LaneSampler exponential_power_sampler(double factor, double shift) {
  return [factor, shift](LaneStream& stream, Batch out) {
    stream.run.erlangs(stream.generators, 1, 1, out.data(), out.size());
    stream.run.take_exps(out.data(), out.size(), factor, shift);
  };
}

LaneSampler sampler_for(const Deterministic& d) {
  return [d](LaneStream&, Batch out) { std::ranges::fill(out, d.value); };
}

LaneSampler sampler_for(const Exponential& d) { return erlang_sampler(1, d.rate); }

LaneSampler sampler_for(const Gamma& d) {
  if (d.shape <= most_multiplied_phases && d.shape == std::floor(d.shape)) {
    return erlang_sampler(static_cast<int>(d.shape), d.rate);
  }
  // A smaller shape a is that of a + 1 times u^(1/a), as in Marsaglia and Tsang.
  if (d.shape < 1) {
    return product_sampler(sampler_for(Gamma{d.shape + 1, d.rate}),
                           exponential_power_sampler(-1 / d.shape, 0));
  }
  return [d](LaneStream& stream, Batch out) { fill_with_gammas(stream, d.shape, 1 / d.rate, out); };
}

LaneSampler sampler_for(const Erlang& d) {
  return sampler_for(Gamma{static_cast<double>(d.k), d.rate});
}

LaneSampler sampler_for(const Uniform& d) {
  return [d](LaneStream& stream, Batch out) {
    stream.run.uniforms(stream.generators, out.data(), out.size());
    for (double& x : out) x = d.min + x * (d.max - d.min);
  };
}

LaneSampler sampler_for(const Hyperexponential& d) {
  if (d.rates.size() > most_compared_outcomes) return through_scalar_sampler(d);
  std::vector<double> means = d.rates;
  for (double& each : means) each = 1 / each;
  return product_sampler(erlang_sampler(1, 1), choice_sampler(means, d.probabilities));
}

LaneSampler sampler_for(const Discrete& d) {
  if (d.values.size() > most_compared_outcomes) return through_scalar_sampler(d);
  return choice_sampler(d.values, d.probabilities);
}

LaneSampler sampler_for(const Lognormal& d) {
  return [d](LaneStream& stream, Batch out) {
    stream.run.normals(stream.generators, out.data(), out.size());
    stream.run.take_exps(out.data(), out.size(), d.sigma, d.mu);
  };
}

LaneSampler sampler_for(const Weibull& d) {
  return [d](LaneStream& stream, Batch out) {
    stream.run.erlangs(stream.generators, 1, 1, out.data(), out.size());
    stream.run.take_logs(out.data(), out.size());
    stream.run.take_exps(out.data(), out.size(), 1 / d.shape, std::log(d.scale));
  };
}

LaneSampler sampler_for(const Pareto& d) {
  return exponential_power_sampler(1 / d.shape, std::log(d.min));
}

LaneSampler sampler_for(const Empirical& d) {
  return [values = d.values](LaneStream& stream, Batch out) {
    stream.run.uniforms(stream.generators, out.data(), out.size());
    // A uniform variate is at most 1 − 2^−53, so the product rounds to less than the count.
    const auto count = static_cast<double>(values->size());
    for (double& x : out) x = (*values)[static_cast<std::int64_t>(x * count)];
  };
}

LaneSampler sampler_for(const PhaseType& d) { return through_scalar_sampler(d); }
LaneSampler sampler_for(const Normal& d) { return through_scalar_sampler(d); }
LaneSampler sampler_for(const Triangular& d) { return through_scalar_sampler(d); }
LaneSampler sampler_for(const Mixture& d) { return through_scalar_sampler(d); }

}  // namespace

// Generator 0 of the key is the scalar stream's.
LaneStream::LaneStream(const StreamKey& key, InstructionSet instructions)
    : scalar(key), run(kernels(instructions)) {
  for (std::size_t lane = 0; lane < lane_count; ++lane) {
    const GeneratorState state = philox_words(key, lane + 1);
    for (std::size_t word = 0; word < state.size(); ++word) {
      generators.words[word][lane] = state[word];
    }
  }
}

LaneSampler lane_sampler(const Distribution& distribution) {
  return std::visit([](const auto& family) { return sampler_for(family); }, distribution);
}

LaneSampler choice_sampler(std::vector<double> outcomes, const std::vector<double>& weights) {
  std::vector<double> share_up_to(weights.size());
  std::partial_sum(weights.begin(), weights.end(), share_up_to.begin());
  const double total = share_up_to.back();
  for (double& share : share_up_to) share /= total;
  return [outcomes = std::move(outcomes), share_up_to](LaneStream& stream, Batch out) {
    stream.run.choices(stream.generators, outcomes.data(), share_up_to.data(), outcomes.size(),
                       out.data(), out.size());
  };
}

}  // namespace switchq::sim

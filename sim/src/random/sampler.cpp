#include "random/sampler.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include <boost/random/discrete_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/uniform_int_distribution.hpp>

#include <stdexcept>

namespace switchq::sim {
namespace {

using Batch = std::span<double>;
using Choice = boost::random::discrete_distribution<std::size_t>;

/// Beyond this, a product of uniforms is slower than a gamma variate and could underflow.
constexpr int most_multiplied_phases = 19;

/// Up to here, comparing a vector of uniforms with every share is quicker than a search.
constexpr std::size_t most_ranked_weights = 8;

void fill_unit_exponentials(Stream& stream, Batch out) {
  kernels().erlangs(stream.lanes(), 1, 1, out.data(), out.size());
}

Sampler sampler_of(const Normal& /*d*/) { throw std::logic_error("normal is not supported here"); }
Sampler sampler_of(const Triangular& /*d*/) {
  throw std::logic_error("triangular is not supported here");
}
Sampler sampler_of(const Mixture& /*d*/) {
  throw std::logic_error("mixture is not supported here");
}
Sampler sampler_of(const Deterministic& d) {
  return [d](Stream&, Batch out) { std::ranges::fill(out, d.value); };
}

Sampler sampler_of(const Gamma& d) {
  if (d.shape <= most_multiplied_phases && d.shape == std::floor(d.shape)) {
    return [phases = static_cast<int>(d.shape), scale = 1 / d.rate](Stream& stream, Batch out) {
      kernels().erlangs(stream.lanes(), phases, scale, out.data(), out.size());
    };
  }
  return [d](Stream& stream, Batch out) {
    boost::random::gamma_distribution<> gamma(d.shape, 1 / d.rate);
    for (double& x : out) x = gamma(stream);
  };
}

Sampler sampler_of(const Exponential& d) { return sampler_of(Gamma{1, d.rate}); }

Sampler sampler_of(const Erlang& d) { return sampler_of(Gamma{static_cast<double>(d.k), d.rate}); }

Sampler sampler_of(const Uniform& d) {
  return [d](Stream& stream, Batch out) {
    kernels().uniforms(stream.lanes(), out.data(), out.size());
    for (double& x : out) x = d.min + x * (d.max - d.min);
  };
}

Sampler sampler_of(const Hyperexponential& d) {
  return [rates = d.rates, branch = Choice(d.probabilities)](Stream& stream, Batch out) {
    fill_unit_exponentials(stream, out);
    for (double& x : out) x /= rates[branch(stream)];
  };
}

Sampler sampler_of(const Discrete& d) {
  return
      [values = d.values, index = make_index_sampler(d.probabilities)](Stream& stream, Batch out) {
        index(stream, out);
        for (double& x : out) x = values[static_cast<std::size_t>(x)];
      };
}

Sampler sampler_of(const Lognormal& d) {
  return [d](Stream& stream, Batch out) {
    boost::random::normal_distribution<> normal;
    for (double& x : out) x = normal(stream);
    kernels().take_exps(out.data(), out.size(), d.sigma, d.mu);
  };
}

Sampler sampler_of(const Weibull& d) {
  return [d](Stream& stream, Batch out) {
    fill_unit_exponentials(stream, out);
    kernels().take_logs(out.data(), out.size());
    kernels().take_exps(out.data(), out.size(), 1 / d.shape, std::log(d.scale));
  };
}

Sampler sampler_of(const Pareto& d) {
  return [d](Stream& stream, Batch out) {
    fill_unit_exponentials(stream, out);
    kernels().take_exps(out.data(), out.size(), 1 / d.shape, std::log(d.min));
  };
}

/// Walks the chain. Each phase's choice of successor has absorption as its last entry.
Sampler sampler_of(const PhaseType& d) {
  std::vector<Choice> successor;
  std::vector<double> leaving_rate;
  for (std::size_t phase = 0; phase < d.generator.size(); ++phase) {
    std::vector<double> rates = d.generator[phase];
    leaving_rate.push_back(-rates[phase]);
    rates.push_back(std::max(0.0, -std::accumulate(rates.begin(), rates.end(), 0.0)));
    rates[phase] = 0;
    successor.emplace_back(rates);
  }
  return [successor, leaving_rate, first = Choice(d.initial)](Stream& stream, Batch out) {
    const boost::random::exponential_distribution<> exponential;
    for (double& x : out) {
      x = 0;
      for (auto phase = first(stream); phase < successor.size(); phase = successor[phase](stream)) {
        x += exponential(stream) / leaving_rate[phase];
      }
    }
  };
}

Sampler sampler_of(const Empirical& d) {
  return [values = d.values](Stream& stream, Batch out) {
    const boost::random::uniform_int_distribution<std::size_t> index(0, values->size() - 1);
    for (double& x : out) x = (*values)[index(stream)];
  };
}

}  // namespace

Sampler make_sampler(const Distribution& distribution) {
  return std::visit([](const auto& d) { return sampler_of(d); }, distribution);
}

// Every arrival needs one such draw. Among many weights, a table that says where to begin the
// search (Chen and Asau) gives it from one uniform and next to no mispredicted branches, unlike
// Boost's alias table.
Sampler make_index_sampler(const std::vector<double>& weights) {
  if (weights.size() == 1) return sampler_of(Deterministic{0});
  std::vector<double> share_up_to(weights.size());
  std::partial_sum(weights.begin(), weights.end(), share_up_to.begin());
  const double total = share_up_to.back();
  for (double& share : share_up_to) share /= total;

  if (weights.size() <= most_ranked_weights) {
    return [share_up_to](Stream& stream, Batch out) {
      kernels().uniforms(stream.lanes(), out.data(), out.size());
      kernels().take_ranks(out.data(), out.size(), share_up_to.data(), share_up_to.size() - 1);
    };
  }

  std::vector<std::int32_t> guide(std::bit_ceil(std::max<std::size_t>(256, 16 * weights.size())));
  const auto cells = static_cast<double>(guide.size());
  for (std::size_t cell = 0; cell < guide.size(); ++cell) {
    const auto first = std::ranges::upper_bound(share_up_to, static_cast<double>(cell) / cells);
    guide[cell] = static_cast<std::int32_t>(first - share_up_to.begin());
  }
  return [share_up_to, guide, cells](Stream& stream, Batch out) {
    kernels().uniforms(stream.lanes(), out.data(), out.size());
    for (double& x : out) {
      std::int32_t index = guide[static_cast<std::int32_t>(x * cells)];
      while (x >= share_up_to[index]) ++index;
      x = index;
    }
  };
}

}  // namespace switchq::sim

#include "fit/hidden_markov.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

namespace switchq::fitting {
namespace {

// Empirical. The queue judges the fit, so its last digits of likelihood do not matter.
constexpr int most_iterations = 40;
constexpr double least_gain_per_window = 1e-5;

/// Counted as seen for every move and in every phase, so that the chain stays irreducible.
constexpr double prior_count = 1e-3;

double scale_to_one(std::span<double> values) {
  const double sum = std::accumulate(values.begin(), values.end(), 0.0);
  for (double& value : values) value /= sum;
  return sum;
}

/// Expected numbers of windows, arrivals and moves, by phase.
class Occupancy {
 public:
  Occupancy(std::size_t phases, std::size_t classes)
      : windows_(phases, prior_count),
        chain_{PhaseMatrix(phases, std::vector(phases, prior_count)),
               std::vector(phases, std::vector(classes, prior_count))} {}

  void add_window(const Counts& counts, std::size_t window, std::size_t phase, double chance) {
    windows_[phase] += chance;
    for (std::size_t k = 0; k < counts.size(); ++k) {
      chain_.means[phase][k] += chance * counts[k][window];
    }
  }

  void add_move(std::size_t from, std::size_t to, double chance) {
    chain_.moves[from][to] += chance;
  }

  /// The chain that makes these numbers most likely.
  HiddenChain chain() && {
    for (std::size_t phase = 0; phase < windows_.size(); ++phase) {
      scale_to_one(chain_.moves[phase]);
      for (double& mean : chain_.means[phase]) mean /= windows_[phase];
    }
    return std::move(chain_);
  }

 private:
  std::vector<double> windows_;
  HiddenChain chain_;
};

/// Ranks the windows by their total count, and gives the busier phases ever fewer of them.
HiddenChain first_guess(const Counts& counts, std::size_t phases) {
  const std::size_t windows = counts.front().size();
  std::vector<std::pair<double, std::size_t>> ranked(windows);
  for (std::size_t t = 0; t < windows; ++t) {
    ranked[t].second = t;
    for (const auto& of_class : counts) ranked[t].first += of_class[t];
  }
  std::sort(ranked.begin(), ranked.end());
  Occupancy seen(phases, counts.size());
  std::size_t rank = 0;
  for (std::size_t phase = 0; phase < phases; ++phase) {
    const std::size_t end = phase + 1 == phases ? windows : rank + (windows - rank) * 3 / 5;
    for (; rank < end; ++rank) seen.add_window(counts, ranked[rank].second, phase, 1);
    // Each phase starts out likely to last.
    for (std::size_t to = 0; to < phases; ++to) seen.add_move(phase, to, to == phase ? 10 : 1);
  }
  return std::move(seen).chain();
}

/// Fills in each window's likelihood in each phase, scaled so that its largest is 1. Returns the
/// sum of the logarithms of the scales.
double weigh_windows(const Counts& counts, const HiddenChain& chain, std::vector<double>& weights) {
  const std::size_t phases = chain.means.size();
  const std::size_t windows = counts.front().size();
  weights.assign(windows * phases, 0);
  for (std::size_t phase = 0; phase < phases; ++phase) {
    for (std::size_t k = 0; k < counts.size(); ++k) {
      const double mean = chain.means[phase][k];
      const double log_mean = std::log(mean);
      for (std::size_t t = 0; t < windows; ++t) {
        weights[t * phases + phase] += counts[k][t] * log_mean - mean;
      }
    }
  }
  double log_scale = 0;
  for (std::size_t t = 0; t < windows; ++t) {
    const std::span window(&weights[t * phases], phases);
    const double largest = *std::max_element(window.begin(), window.end());
    for (double& weight : window) weight = std::exp(weight - largest);
    log_scale += largest;
  }
  return log_scale;
}

/// One step of the algorithm. Returns the log-likelihood before it, less a constant.
double improve(const Counts& counts, HiddenChain& chain) {
  const std::size_t phases = chain.means.size();
  const std::size_t windows = counts.front().size();
  std::vector<double> weights;
  double log_likelihood = weigh_windows(counts, chain, weights);

  // The chance of each phase, given the windows up to this one.
  std::vector<double> forward = weights;
  std::vector<double> scales(windows);
  for (std::size_t t = 0; t < windows; ++t) {
    for (std::size_t to = 0; t > 0 && to < phases; ++to) {
      double reached = 0;
      for (std::size_t from = 0; from < phases; ++from) {
        reached += forward[(t - 1) * phases + from] * chain.moves[from][to];
      }
      forward[t * phases + to] *= reached;
    }
    scales[t] = scale_to_one({&forward[t * phases], phases});
    log_likelihood += std::log(scales[t]);
  }

  Occupancy seen(phases, counts.size());
  std::vector<double> backward(phases, 1);
  std::vector<double> onwards(phases);
  for (std::size_t t = windows; t-- > 0;) {
    for (std::size_t phase = 0; phase < phases; ++phase) {
      seen.add_window(counts, t, phase, forward[t * phases + phase] * backward[phase]);
      onwards[phase] = weights[t * phases + phase] * backward[phase] / scales[t];
    }
    for (std::size_t from = 0; t > 0 && from < phases; ++from) {
      backward[from] = 0;
      for (std::size_t to = 0; to < phases; ++to) {
        const double by_this_move = chain.moves[from][to] * onwards[to];
        backward[from] += by_this_move;
        seen.add_move(from, to, forward[(t - 1) * phases + from] * by_this_move);
      }
    }
  }
  chain = std::move(seen).chain();
  return log_likelihood;
}

}  // namespace

HiddenChain fit_hidden_chain(const Counts& counts, std::size_t phases) {
  HiddenChain chain = first_guess(counts, phases);
  const double least_gain = least_gain_per_window * static_cast<double>(counts.front().size());
  double before = improve(counts, chain);
  for (int iteration = 1; iteration < most_iterations; ++iteration) {
    const double after = improve(counts, chain);
    if (after - before < least_gain) break;
    before = after;
  }
  return chain;
}

std::vector<double> phase_shares(PhaseMatrix moves) {
  // Every row of a high power holds the shares.
  for (int squarings = 0; squarings < 50; ++squarings) {
    PhaseMatrix square(moves.size(), std::vector<double>(moves.size()));
    for (std::size_t i = 0; i < moves.size(); ++i) {
      for (std::size_t via = 0; via < moves.size(); ++via) {
        for (std::size_t j = 0; j < moves.size(); ++j)
          square[i][j] += moves[i][via] * moves[via][j];
      }
      scale_to_one(square[i]);
    }
    moves = std::move(square);
  }
  return moves.front();
}

}  // namespace switchq::fitting

#include "markov/ordering.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <tuple>

#include <Eigen/OrderingMethods>

#include "markov/rate_matrix.hpp"

namespace switchq::analytic::markov {
namespace {

/// Longest queues first, the lowest class counting most. A class is served only when those above it
/// are gone, so each of its levels is left through very few states, and little is filled in.
/// `rank` orders the counts of the highest class.
template <typename Rank>
std::vector<int> by_priority(const Chain& chain, Rank rank) {
  std::vector<int> order(chain.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, [&](int a, int b) {
    const std::uint32_t* of_a = &chain.counts[a * chain.classes];
    const std::uint32_t* of_b = &chain.counts[b * chain.classes];
    for (std::size_t k = chain.classes - 1; k > 0; --k) {
      if (of_a[k] != of_b[k]) return of_a[k] > of_b[k];
    }
    return std::tuple(rank(*of_a), *of_b, b) < std::tuple(rank(*of_b), *of_a, a);
  });
  return order;
}

/// Odd counts of the highest class, then twice the odd ones, and so on: for long queues.
std::vector<int> by_halving(const Chain& chain) {
  return by_priority(chain, [](std::uint32_t count) { return std::countr_zero(count); });
}

/// For short queues with many phases.
std::vector<int> from_the_top(const Chain& chain) {
  return by_priority(chain, [](std::uint32_t) { return 0; });
}

/// For chains without the structure of priorities, such as those of many servers.
std::vector<int> by_minimum_degree(const Chain& chain) {
  Eigen::SparseMatrix<double> pattern = rate_matrix(chain);
  Eigen::SparseMatrix<double> diagonal(pattern.rows(), pattern.cols());
  diagonal.setIdentity();
  pattern += diagonal;  // Eigen takes a row without its diagonal for a dense one
  Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, int> permutation;
  Eigen::AMDOrdering<int>()(pattern, permutation);
  const int* first = permutation.indices().data();
  return {first, first + chain.size()};
}

}  // namespace

std::optional<Plan> find_plan(const Chain& chain, double work_limit, const SolveOptions& options) {
  // Where the priority orders suit a chain at all, they need far less.
  for (const auto order : {by_halving, from_the_top}) {
    if (auto plan = plan_elimination(chain, order(chain), work_limit / 5, options)) return plan;
  }
  return plan_elimination(chain, by_minimum_degree(chain), work_limit, options);
}

}  // namespace switchq::analytic::markov

// A chain's rates as an Eigen matrix.
#pragma once

#include <Eigen/SparseCore>

#include "markov/chain.hpp"

namespace switchq::analytic::markov {

/// Stored by columns, so that column j lists the transitions into state j.
inline Eigen::SparseMatrix<double> rate_matrix(const Chain& chain) {
  const auto size = static_cast<Eigen::Index>(chain.size());
  return Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor>>(
      size, size, static_cast<Eigen::Index>(chain.rates.size()), chain.row_starts.data(),
      chain.targets.data(), chain.rates.data());
}

}  // namespace switchq::analytic::markov

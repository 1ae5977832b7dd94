// Gauss quadrature. This folder keeps the heavy numerical headers away from the rest.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "distributions/properties.hpp"

namespace switchq::analytic {

using NodeVisitor = std::function<void(double node, double weight)>;

/// The Gauss–Legendre rule with 30 points.
void for_each_gauss_node(double from, double to, const NodeVisitor& visit);

/// At most `order` nodes with positive weights, which integrate polynomials of a degree below
/// 2 × `order` as the given ones do. Those must be distinct and in ascending order.
std::vector<Atom> gauss_rule(std::span<const Atom> nodes, std::size_t order);

}  // namespace switchq::analytic

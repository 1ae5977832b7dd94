// The server's state and the queue lengths: Statements 3 to 5 of Mishkoy (2014).
//
// Lower classes never affect higher ones, so class k is taken as the last class of the system of
// classes 1..k. That keeps its results when a lower class is unstable.
#pragma once

#include <span>
#include <vector>

#include "transform/levels/complex_solver.hpp"
#include "transform/levels/system.hpp"

namespace switchq::analytic::transform {

/// The shares of class k that are served to the end, and that are lost by an interruption.
Real served_share(const Level& level);
Real lost_share(const Level& level);

/// s times the Laplace transforms of the functions of time, from an empty start.
struct TransientTransforms {
  Uncertain<Complex> switching;
  Uncertain<Complex> serving;
  Uncertain<Complex> number;
};

/// `above` is the solution of level k - 1 at s, and `solution` that of level k.
TransientTransforms transient_transforms(const Level& level, Complex s,
                                         const LevelSolution<Complex>& above,
                                         const LevelSolution<Complex>& solution);

/// s times the Laplace transform of E Π z_i^(m_i(t)) from an empty start, over the first z.size()
/// classes. A complex solver must have its focus on s.
///
/// At s = 0 that is the stationary value. The classes must then be stable, the last with arrivals
/// and z ≠ 1, and the focus is on level z.size() - 1, around λ (1 - z) of the last class.
template <class Solver, class T>
Uncertain<T> joint_pgf(System& system, Solver& solver, std::span<const T> z, T s = {});

}  // namespace switchq::analytic::transform

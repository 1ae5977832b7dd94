// A measure's Gauss rule comes from its Jacobi matrix, whose eigenvalues are the nodes (G. H. Golub
// and J. H. Welsch, Mathematics of Computation 23, 1969). The matrix is built by plane rotations,
// which stay accurate on clustered values (W. B. Gragg and W. J. Harrod, Numerische Mathematik 44,
// 1984).
#include "distributions/special/gauss.hpp"

#include <algorithm>

#include <Eigen/Eigenvalues>
#include <boost/math/quadrature/gauss.hpp>

namespace switchq::analytic {
namespace {

struct JacobiMatrix {
  explicit JacobiMatrix(Eigen::Index order)
      : diagonal(Eigen::VectorXd::Zero(order)), squares(Eigen::VectorXd::Zero(order)) {}

  /// Adds a point, and rotates the entry that it leaves outside the band down and out.
  void add(double point, double weight) {
    if (size < diagonal.size()) diagonal[size++] = point;
    double outside = weight;
    double cosine_squared = 1;
    double sine_squared = 0;
    double shift = 0;
    for (Eigen::Index k = 0; k < size; ++k) {
      const double own = squares[k];
      const double sum = own + outside;
      const double earlier_sine_squared = sine_squared;
      squares[k] = cosine_squared * sum;
      cosine_squared = sum > 0 ? own / sum : 1;
      sine_squared = sum > 0 ? outside / sum : 0;
      const double next_shift = sine_squared * (diagonal[k] - point) - cosine_squared * shift;
      diagonal[k] -= next_shift - shift;
      shift = next_shift;
      outside = sine_squared > 0 ? shift * shift / sine_squared : earlier_sine_squared * own;
    }
  }

  Eigen::VectorXd diagonal;
  /// The total weight, and then the squares of the entries beside the diagonal.
  Eigen::VectorXd squares;
  Eigen::Index size = 0;
};

}  // namespace

void for_each_gauss_node(double from, double to, const NodeVisitor& visit) {
  using Rule = boost::math::quadrature::gauss<double, 30>;
  const double half = (to - from) / 2;
  for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
    for (const double side : {-1.0, 1.0}) {
      visit(from + half * (1 + side * Rule::abscissa()[i]), half * Rule::weights()[i]);
    }
  }
}

std::vector<Atom> gauss_rule(std::span<const Atom> nodes, std::size_t order) {
  if (nodes.size() <= order) return {nodes.begin(), nodes.end()};
  const double left = nodes.front().value;
  const double width = nodes.back().value - left;
  long double sum = 0;
  for (const Atom& node : nodes) sum += node.probability;
  const auto total = static_cast<double>(sum);

  JacobiMatrix matrix(static_cast<Eigen::Index>(order));
  for (const Atom& node : nodes) matrix.add((node.value - left) / width, node.probability / total);
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver;
  solver.computeFromTridiagonal(matrix.diagonal, matrix.squares.tail(matrix.size - 1).cwiseSqrt());

  std::vector<Atom> rule;
  for (Eigen::Index i = 0; i < matrix.size; ++i) {
    const double weight = total * solver.eigenvectors()(0, i) * solver.eigenvectors()(0, i);
    const double place = std::clamp(solver.eigenvalues()[i], 0.0, 1.0);
    if (weight > 0) rule.push_back({left + width * place, weight});
  }
  return rule;
}

}  // namespace switchq::analytic

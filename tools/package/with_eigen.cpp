// A user's program that has its own copy of Eigen. It prints a determinant, and then the simulated
// and the solved share of time that a server at load 0.3 is idle.
#include <iostream>

#include <Eigen/LU>
#include <Eigen/SparseCore>

#include <switchq/simulate.hpp>
#include <switchq/solve.hpp>

int main() {
  using namespace switchq;
  const Eigen::MatrixXd doubling = 2 * Eigen::MatrixXd::Identity(3, 3);
  const Eigen::SparseMatrix<double, Eigen::RowMajor> sparse = doubling.sparseView();
  std::cout << Eigen::MatrixXd(sparse).partialPivLu().determinant() << '\n';

  Scenario scenario;
  scenario.classes = {{.arrival_rate = {0.3}, .service = PhaseType{{1, 0}, {{-2, 2}, {0, -2}}}}};
  scenario.capacity = 40;
  scenario.run.arrivals = 100'000;
  const std::vector<Metric> idle = {Metric::idle_probability};
  std::cout << simulate(scenario, {.metrics = idle}).rows.at(0).value.value_or(0) << '\n';
  std::cout << solve(scenario, {Method::markov, idle}).rows.at(0).value.value_or(0) << '\n';
}

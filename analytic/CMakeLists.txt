switchq_library(analytic
  src/solve.cpp
  src/stability.cpp
  src/common/assumptions.cpp
  src/common/atoms.cpp
  src/common/load.cpp
  src/common/phases.cpp
  src/common/room.cpp
  src/common/stationary.cpp
  src/brandwajn/brandwajn.cpp
  src/brandwajn/extent.cpp
  src/brandwajn/levels.cpp
  src/markov/applicability.cpp
  src/markov/elimination.cpp
  src/markov/iteration.cpp
  src/markov/markov.cpp
  src/markov/occupation.cpp
  src/markov/one_server.cpp
  src/markov/ordering.cpp
  src/markov/queues.cpp
  src/markov/rules.cpp
  src/markov/server_pool.cpp
  src/markov/state_count.cpp
  src/markov/state_space.cpp
  src/product_form/birth_and_death.cpp
  src/product_form/common_unit.cpp
  src/product_form/gamma_space.cpp
  src/product_form/grid.cpp
  src/product_form/horizon.cpp
  src/product_form/lattice_space.cpp
  src/product_form/measure.cpp
  src/product_form/product_form.cpp
  src/product_form/refinement.cpp
  src/product_form/sums.cpp
  src/product_form/tails.cpp
  src/tikhonenko_priority/tikhonenko_priority.cpp
  src/transform/answers.cpp
  src/transform/applicability.cpp
  src/transform/kendall.cpp
  src/transform/transform.cpp
  src/transform/transforms.cpp
  src/transform/functions/grain.cpp
  src/transform/functions/inversion.cpp
  src/transform/functions/queue_lengths.cpp
  src/transform/functions/sojourns.cpp
  src/transform/functions/states.cpp
  src/transform/functions/time_functions.cpp
  src/transform/levels/complex_solver.cpp
  src/transform/levels/level.cpp
  src/transform/levels/real_solver.cpp
  src/transform/levels/system.cpp
  src/transform/levels/tree.cpp
  src/transform/times/activity.cpp
  src/transform/times/cells.cpp
  src/transform/times/kept_time.cpp
  src/transform/times/law.cpp
  src/transform/times/mass.cpp
  src/transform/times/phase_law.cpp)
target_link_libraries(switchq_analytic PUBLIC switchq::scenarios PRIVATE Boost::boost Eigen3::Eigen)
# GCC 12 takes the unused alternatives of a std::variant for uninitialised values.
target_compile_options(switchq_analytic PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)

switchq_tests(methods analytic
  tests/brandwajn_test.cpp
  tests/markov_test.cpp
  tests/product_form_test.cpp
  tests/solutions.cpp
  tests/solve_test.cpp
  tests/volume_test.cpp)

switchq_tests(transform analytic
  tests/transform/classical_test.cpp
  tests/transform/kendall_test.cpp
  tests/transform/laws_test.cpp
  tests/transform/levels_test.cpp
  tests/transform/published_test.cpp
  tests/transform/rows_test.cpp)

target_sources(switchq_analytic PRIVATE
  answers.cpp
  applicability.cpp
  kendall.cpp
  transform.cpp
  transforms.cpp
  functions/grain.cpp
  functions/inversion.cpp
  functions/queue_lengths.cpp
  functions/states.cpp
  functions/time_functions.cpp
  levels/complex_solver.cpp
  levels/level.cpp
  levels/real_solver.cpp
  levels/system.cpp
  levels/tree.cpp
  times/activity.cpp
  times/cells.cpp
  times/kept_time.cpp
  times/law.cpp
  times/mass.cpp
  times/phases.cpp)

switchq_tests(transform analytic
  tests/classical_test.cpp
  tests/kendall_test.cpp
  tests/laws_test.cpp
  tests/levels_test.cpp
  tests/published_test.cpp
  tests/rows_test.cpp)

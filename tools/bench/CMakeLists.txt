add_custom_target(bench_programs)

# The program <name>, from <name>.cpp, built only for ./dev bench.
function(switchq_bench name)
  add_executable(${name} EXCLUDE_FROM_ALL ${name}.cpp)
  target_link_libraries(${name} PRIVATE ${ARGN})
  switchq_compile_options(${name})
  add_dependencies(bench_programs ${name})
endfunction()

switchq_bench(lindley Boost::headers)
target_compile_options(lindley PRIVATE -O3)

switchq_bench(markov_bench switchq::analytic fmt::fmt)
switchq_bench(matrix_bench switchq::analytic fmt::fmt)
switchq_bench(analytic_bench switchq::analytic fmt::fmt)
target_include_directories(analytic_bench PRIVATE ${PROJECT_SOURCE_DIR}/analytic/tests/transform)

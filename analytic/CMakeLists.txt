switchq_library(analytic)
switchq_separate_unit(matrices markov matrix_transform)
target_link_libraries(switchq_analytic PUBLIC switchq::scenarios PRIVATE Boost::boost Eigen3::Eigen)
# GCC 12 takes the unused alternatives of a std::variant for uninitialised values.
target_compile_options(switchq_analytic PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
